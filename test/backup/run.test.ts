import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { cut, drip, inTurn, pause, silence, status } from '../../src/lab/index.js';
import { git } from '../archive/support.js';
import { confkeep, MAIN, start } from '../support/cli.js';
import { network, PASSWORD, simulated } from '../support/network.js';
import { describeWith } from '../support/system.js';

const replying = (reply) => simulated.patch({ replies: { 'show config': reply } }, { arrays: 'replace' });

describe('a run', () => {
  it('gives a pipe one plain line per device, and a summary', async () => {
    const { backUp, stored, out } = await network({ a: replying('one\n'), b: replying('two') });
    const first = await backUp(['--parallel', '1']);
    expect(first.stdout.replace(/[\d.]+ s/g, 'T')).toBe(
      `a: changed (28 B, T)\nb: changed (28 B, T)\n2 devices in ${out}: 2 changed, 0 unchanged, 0 failed\n`,
    );
    expect(first.code).toBe(0);
    expect(stored('b')).toBe('## COMMAND: show config\ntwo\n');
    expect((await backUp()).stdout).toContain('0 changed, 2 unchanged, 0 failed');
  });

  it.each([
    ['a non-zero status', status(2, 'oops\n'), 'command'],
    ['a cut connection', ['half\n', cut], 'network'],
    ['silence', ['half\n', silence], 'timeout'],
    ['empty output', '', '\\w+'],
    ['a drip past the deadline', drip(20), 'timeout'],
  ])('fails one device alone on %s, and keeps its old file', async (_, reply, kind) => {
    const specs = { good: simulated.create(), bad: replying('old\n') };
    const { backUp, stored, files, folder } = await network(specs);
    await backUp();
    specs.bad.replies['show config'] = reply;
    writeFileSync(join(folder, 'limits.yaml'), 'devices: { bad: { timeout: 3, deadline: 5, retries: 0 } }');
    const { code, stdout, stderr } = await backUp(['--yaml', 'limits.yaml']);
    expect(code).toBe(10);
    expect(stdout).toMatch(new RegExp(`^bad: failed \\(${kind}\\)$`, 'm'));
    expect(stderr).toMatch(/^bad: .+\n {2}\S/m);
    expect(stored('bad')).toBe('## COMMAND: show config\nold\n');
    expect(files()).toEqual(['.confkeep', 'bad', 'good']);
  });

  it('exits 11 when all fail, and never retries a password', async () => {
    const { backUp, fleet } = await network({ a: simulated.create(), b: simulated.create() });
    const { code, stdout, stderr } = await backUp(['--password', 'wrong-one', '--retries', '3', '--verbose']);
    expect(code).toBe(11);
    expect(fleet.log.credentials).toHaveLength(2);
    expect(stdout + stderr).not.toContain('wrong-one');
  });

  it('names the devices of one cause together', async () => {
    const { backUp } = await network({ a: replying(status(2, 'no\n')), b: replying(status(2, 'no\n')) });
    expect((await backUp()).stderr).toMatch(/^a, b: /m);
    const many = await network(Object.fromEntries([...'abcdefg'].map((name) => [name, replying(status(2))])));
    expect((await many.backUp()).stderr).toMatch(/^7 devices: .*\n.*\n {4}a, b, c, d, e, f\n {4}g$/m);
  });

  it('retries a network fault from the start, and nothing else', async () => {
    const { backUp, stored, fleet } = await network({
      flaky: replying(inTurn(['half\n', cut], 'whole\n')),
      refusing: replying(status(1, 'no\n')),
    });
    expect((await backUp()).code).toBe(10);
    expect(stored('flaky')).toBe('## COMMAND: show config\nwhole\n');
    expect(fleet.log.commands).toHaveLength(3);
  });

  it.each([3, 30])('has %i devices in hand when told to, and no more', async (parallel) => {
    let [inHand, most] = [0, 0];
    const counted = async (session) => {
      most = Math.max(most, ++inHand);
      while (most < parallel) await session.pause(5);
      await session.play([pause(50), 'config\n']);
      inHand--;
    };
    const { backUp } = await network(
      Object.fromEntries(Array.from({ length: parallel + 5 }, (_, at) => [`sw${at}`, replying(counted)])),
    );
    expect((await backUp(['--parallel', `${parallel}`])).code).toBe(0);
    expect(most).toBe(parallel);
  });

  it('connects to nothing when the inventory has a problem', async () => {
    const { backUp, fleet, out } = await network({ a: simulated.create() }, { type: 'nope' });
    expect((await backUp()).code).toBe(1);
    expect(fleet.log.connections).toBe(0);
    expect(existsSync(out)).toBe(false);
  });

  it('is not stalled by a pattern that backtracks', async () => {
    const line = `${'a'.repeat(5000)}!\n`;
    const { backUp, stored } = await network({ a: replying(`aaa\n${line}`) }, { exclude: ['^(a+)+$'] });
    expect((await backUp()).code).toBe(0);
    expect(stored('a')).toBe(`## COMMAND: show config\n${line}`);
  });

  it("keeps a device's escape codes from the terminal, in errors, traces and diffs", async () => {
    const codes = '\x1b]0;title\x07\x1b[2J\x9b31m';
    const { backUp } = await network({
      a: replying(status(1, `${codes}refused\n`)),
      b: replying(`${codes}text\n`),
    });
    const { code, stdout, stderr } = await backUp(['--verbose', '--diff']);
    expect(code).toBe(10);
    expect(stderr).toContain('refused');
    expect(stdout).toContain('text');
    expect(stdout + stderr).not.toMatch(/[\x07\x1b\x9b]/);
  });
});

describe('--quiet', () => {
  it('prints nothing without news, and the masked diff with it', async () => {
    const specs = { a: replying('mtu 1500\nusername x password old-one\n'), b: simulated.create() };
    const { backUp } = await network(specs, { colour: 'an unknown key' });
    await backUp();
    expect(await backUp(['--quiet', '--diff'])).toMatchObject({ code: 0, stdout: '', stderr: '' });
    specs.a.replies['show config'] = 'mtu 9000\nusername x password new-one\n';
    const { stdout, stderr } = await backUp(['--quiet', '--diff']);
    expect(stdout).toMatch(/^a: changed.*^-mtu 1500$.*^\+mtu 9000$/ms);
    expect(stdout).not.toMatch(/old-one|new-one|^b:/m);
    expect(stderr).toContain('unknown key');
  });
});

describe('reports', () => {
  it('are written, and a notified program gets one without the password', async () => {
    const notify =
      'notify:\n  - program: [sh, -c, \'cat > "$0"; env >> "$0"\', notified]\n  - program: /absent\n';
    const { backUp, folder } = await network({ a: replying('one\n'), b: replying(status(1, 'no\n')) });
    writeFileSync(join(folder, 'notify.yaml'), notify);
    const { code, stderr } = await backUp([
      '--yaml',
      'notify.yaml',
      '--report',
      'r.json',
      '--metrics',
      'm.prom',
    ]);
    const read = (name) => readFileSync(join(folder, name), 'utf8');
    expect(code).toBe(10);
    expect(stderr).toMatch(/^warning: .*absent/m);
    expect(JSON.parse(read('r.json'))).toEqual({
      version: 1,
      devices: [
        { name: 'a', status: 'changed', durationMs: expect.any(Number), bytes: 28 },
        {
          name: 'b',
          status: 'failed',
          durationMs: expect.any(Number),
          bytes: 0,
          error: { kind: 'command', message: expect.any(String) },
        },
      ],
    });
    expect(read('m.prom')).toMatch(/success\{device="b"\} 0/);
    expect(read('notified')).toContain('"changed"');
    expect(read('notified')).not.toContain(PASSWORD);
  });

  it('that cannot be written make the exit code 1, and cost no backup', async () => {
    const { backUp, files } = await network({ a: simulated.create() });
    expect((await backUp(['--report', 'absent/r.json'])).code).toBe(1);
    expect(files()).toContain('a');
  });
});

describe('being stopped', () => {
  it.each([
    ['SIGHUP', 129],
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('by %s keeps what is whole, and leaves nothing to clean up', async (signal, exitCode) => {
    const specs = { a: replying('old\n'), b: replying('old\n'), c: replying('old\n') };
    const { backUp, launch, stored, files, fleet } = await network(specs);
    await backUp();
    specs.a.replies['show config'] = 'new\n';
    specs.b.replies['show config'] = ['half\n', silence];
    const { child, done } = launch(['--parallel', '1']);
    await vi.waitFor(() => expect(fleet.log.commands).toHaveLength(5), { timeout: 60_000 });
    child.kill(signal);
    const { code, stderr } = await done;
    expect(code).toBe(exitCode);
    expect(stderr).toContain('Stopped with 2 devices not done');
    expect(['a', 'b', 'c'].map((name) => stored(name).split('\n')[1])).toEqual(['new', 'old', 'old']);
    expect(files()).toEqual(['.confkeep', 'a', 'b', 'c']);
    specs.b.replies['show config'] = 'new\n';
    expect((await backUp()).code).toBe(0);
  });
});

describeWith(['git'], 'being stopped amid many devices', () => {
  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('by %s commits those that are whole, and no others', async (signal, exitCode) => {
    const names = Array.from({ length: 24 }, (_, index) => `sw${index}`);
    const specs = Object.fromEntries(names.map((name) => [name, replying('old\n')]));
    const { backUp, launch, stored, out, fleet } = await network(specs);
    const flags = ['--parallel', '24', '--git'];
    const expectOutputs = (outputOf) => {
      const wanted = names.map((_, index) => `## COMMAND: show config\n${outputOf(index)}`);
      expect(names.map(stored)).toEqual(wanted);
      expect(git(out, 'status', '--porcelain')).toBe('');
    };
    await backUp(flags);
    for (const [index, name] of names.entries()) {
      specs[name].replies['show config'] = index % 2 ? ['half\n', silence] : 'new\n';
    }
    const { child, done } = launch(flags);
    const isHalfDone = () => names.filter((name) => stored(name).endsWith('new\n')).length === 12;
    await vi.waitUntil(() => fleet.log.commands.length === 48 && isHalfDone(), { timeout: 60_000 });
    child.kill(signal);
    expect((await done).code).toBe(exitCode);
    expectOutputs((index) => (index % 2 ? 'old\n' : 'new\n'));

    for (const name of names) specs[name].replies['show config'] = 'new\n';
    expect((await backUp(flags)).code).toBe(0);
    expectOutputs(() => 'new\n');
  });
});

describe('a closed stdout', () => {
  it('costs no backup when the reader goes away', async () => {
    const specs = { a: replying('old\n'), b: replying('old\n') };
    const { backUp, launch, stored, files } = await network(specs);
    await backUp();
    for (const { replies } of Object.values(specs)) replies['show config'] = 'new\n';
    const { child, done } = launch(['--parallel', '1', '--diff']);
    child.stdout.destroy();
    child.stderr.destroy();
    expect((await done).code).toBe(0);
    expect(files()).toEqual(['.confkeep', 'a', 'b']);
    expect(['a', 'b'].map(stored)).toEqual(Array(2).fill('## COMMAND: show config\nnew\n'));
    expect(await backUp()).toMatchObject({ code: 0, stdout: expect.stringContaining('2 unchanged') });
  });

  it.each([['>&- 2>&-', 0], ...(existsSync('/dev/full') ? [['>/dev/full', 1]] : [])])(
    'costs no backup with %s',
    async (redirection, exitCode) => {
      const { args, env, stored } = await network({ a: replying('one\n') });
      const run = start('sh', ['-c', `exec "$@" ${redirection}`, 'sh', process.execPath, MAIN, ...args], {
        env,
      });
      expect((await run.done).code).toBe(exitCode);
      expect(stored('a')).toBe('## COMMAND: show config\none\n');
    },
  );
});

describe('flags', () => {
  it('take the password from a file as people save it', async () => {
    const { backUp, folder } = await network({ a: simulated.create() });
    writeFileSync(join(folder, 'pw'), `\ufeff${PASSWORD}\r\n`);
    expect((await backUp(['--password-file', 'pw'], { env: { CONFKEEP_PASSWORD: 'other' } })).code).toBe(0);
  });

  it.each([
    [[], 'Commands:'],
    [['--host', 'a'], '--yaml FILE'],
    [['--yaml', 'absent*.yaml'], 'absent*.yaml'],
    [['--yaml', 'x', '--parallel', '0'], 'whole number from 1'],
    [['--pasword=hunter2'], "unknown option '--pasword'\n"],
    [['chek'], 'Did you mean "check"?'],
    [['net.yaml'], 'Put --yaml before an inventory file.'],
    [['check', 'net.yml'], 'Put --yaml before an inventory file.'],
    [['--git', 'net.yaml'], 'Put --yaml before an inventory file.'],
    [
      ['--yaml', 'net.yaml', 'check'],
      'Put the command first, and then its own flags. See confkeep check --help.',
    ],
    [['--yaml', 'net.yaml', '--ssh-config', 'none', 'check'], 'See confkeep check --help.'],
    [['--output-dir', 'backup', 'status', '--json'], 'See confkeep status --help.'],
    [['--output-dir', 'backup', 'net.yaml'], 'Put --yaml before an inventory file.'],
  ])('%j exit 1 and say why', async (args, text) => {
    const { code, stdout, stderr } = await confkeep(args);
    expect(code).toBe(1);
    expect(stdout + stderr).toContain(text);
  });

  it('refuse --git without --output-dir', async () => {
    const { args, fleet } = await network({ a: simulated.create() });
    expect(await confkeep([...args.slice(0, 2), '--git'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--output-dir'),
    });
    expect(fleet.log.connections).toBe(0);
  });
});
