import { expect, it } from 'vitest';
import { ROOT, start } from '../support/cli.js';

it('names the devices that are done when the process exits at once, as on a second signal', async () => {
  const script = `
    import { Progress } from '${ROOT}dist/cli/progress.js';
    const progress = new Progress(3, {});
    for (const name of ['a', 'b']) {
      progress.show({ type: 'result', result: { name, status: 'changed', bytes: 12, durationMs: 500 } });
    }
    process.exit(130);`;
  expect(await start(process.execPath, ['--input-type=module', '-e', script]).done).toMatchObject({
    code: 130,
    stdout: 'a: changed (12 B, 0.5 s)\nb: changed (12 B, 0.5 s)\n',
    stderr: '',
  });
});
