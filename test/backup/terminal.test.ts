import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { MAIN } from '../support/cli.js';
import { network, PASSWORD, simulated } from '../support/network.js';
import { describeWith } from '../support/system.js';

/** Runs a backup on a real pseudo-terminal, with no password given. */
function onTerminal({ args, folder }, shellLine = (line) => `exec ${line}`) {
  const line = [process.execPath, MAIN, ...args, '--verbose'].map((word) => `'${word}'`).join(' ');
  const child = spawn('script', ['-qec', shellLine(line), '/dev/null'], {
    env: { ...process.env, HOME: folder, TERM: 'xterm', SHELL: '/bin/sh' },
  });
  onTestFinished(() => void child.kill());
  let screen = '';
  child.stdout.on('data', (chunk) => {
    screen += chunk;
  });
  return {
    screen: () => screen,
    type: (keys) => child.stdin.write(keys),
    shows: (pattern) => vi.waitFor(() => expect(screen).toMatch(pattern), { timeout: 60_000 }),
    exit: once(child, 'close').then(([code]) => code),
  };
}

describeWith(['script'], 'on a terminal', () => {
  it('asks once for the password, hides it, and shows live progress', async () => {
    let released = false;
    const held = async (session) => {
      while (!released) await session.pause(10);
      await session.play(`username a password ${PASSWORD}\n`);
    };
    const terminal = onTerminal(
      await network({ a: simulated.create(), b: simulated.patch({ replies: { 'show config': held } }) }),
    );
    await terminal.shows(/SSH password: $/);
    terminal.type(`${PASSWORD}\r`);
    await terminal.shows(/1\/2 done; working on b/);
    released = true;
    expect(await terminal.exit).toBe(0);
    expect(terminal.screen().match(/SSH password/g)).toHaveLength(1);
    expect(terminal.screen()).not.toContain(PASSWORD);
  });

  it('goes on with the prompt after Ctrl-Z and fg', async () => {
    const terminal = onTerminal(await network({ a: simulated.create() }), (line) => `set -m; ${line}; fg`);
    await terminal.shows(/SSH password: $/);
    terminal.type('\x1a');
    await terminal.shows(/SSH password: .*SSH password: $/s);
    terminal.type(`${PASSWORD}\r`);
    expect(await terminal.exit).toBe(0);
    expect(terminal.screen()).not.toContain(PASSWORD);
  });

  it('closes a prompt that nobody answers within the deadline, and says so', async () => {
    const terminal = onTerminal(await network({ a: simulated.create() }, { deadline: 5 }));
    await terminal.shows(/SSH password: /);
    expect(await terminal.exit).toBe(11);
    expect(terminal.screen()).toContain('while the prompt waited for an answer');
    expect(terminal.screen()).toMatch(/SSH password: \r\n.*^a: failed \(timeout\).*^1 device in/ms);
  });

  it('stops on Ctrl-C at the prompt', async () => {
    const lab = await network({ a: simulated.create() });
    const terminal = onTerminal(lab);
    await terminal.shows(/SSH password: $/);
    terminal.type('\x03');
    expect(await terminal.exit).toBe(130);
    expect(lab.fleet.log.credentials).toEqual([]);
  });
});
