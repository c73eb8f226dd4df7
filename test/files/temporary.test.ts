import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { removeFolderQuietly } from '../../src/files/temporary.js';
import { ROOT, start } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

describe('tidying a folder away', () => {
  it('removes all that is in it, and does not mind if it is gone', () => {
    const folder = join(scratch({ 'site/deep/file': 'text' }), 'site');
    removeFolderQuietly(folder);
    expect(existsSync(folder)).toBe(false);
    expect(() => removeFolderQuietly(folder)).not.toThrow();
  });

  it('raises no error of its own when no file descriptor is left, and still removes an empty one', async () => {
    const cwd = scratch({ 'full/file': 'text' });
    mkdirSync(join(cwd, 'empty'));
    const script = `
      import { openSync } from 'node:fs';
      import { removeFolderQuietly } from '${ROOT}dist/files/temporary.js';
      try { for (;;) openSync('/dev/null'); } catch {}
      removeFolderQuietly('full');
      removeFolderQuietly('empty');`;
    const node = [process.execPath, '--input-type=module', '-e', script];
    const run = await start('sh', ['-c', 'ulimit -n 128; exec "$@"', 'sh', ...node], { cwd }).done;
    expect([run.code, run.stderr, existsSync(join(cwd, 'empty'))]).toEqual([0, '', false]);
  });
});
