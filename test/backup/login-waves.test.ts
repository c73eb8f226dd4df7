import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { LoginWaves } from '../../src/backup/login-waves.js';

/** Asks for so many logins, which end only when told to. */
function logins(parallel, count = parallel) {
  const waves = new LoginWaves(parallel);
  const started = [];
  const results = Array.from({ length: count }, (_, index) =>
    waves.admit(() => new Promise((resolve, reject) => started.push({ index, resolve, reject }))),
  );
  return { started, outcomes: Promise.allSettled(results) };
}

function stopTimers() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
}

describe('logins', () => {
  it('never wait at the default parallelism', () => {
    expect(logins(10).started).toHaveLength(10);
  });

  it('start a third at a time, in order, and a failure frees its place too', async () => {
    stopTimers();
    const { started, outcomes } = logins(60);
    for (const count of [20, 40, 60]) {
      const [first, ...others] = started.slice(-20);
      for (const { index, resolve } of others) resolve(index);
      await setImmediate();
      expect(started).toHaveLength(count);
      first.reject('refused');
      await setImmediate();
    }
    expect((await outcomes).map(({ value, reason }) => value ?? reason)).toEqual(
      Array.from({ length: 60 }, (_, index) => (index % 20 === 0 ? 'refused' : index)),
    );
    expect(vi.getTimerCount()).toBe(0);
  });

  it('are not held up by hosts that never answer', async () => {
    const { started } = logins(60);
    await vi.waitFor(() => expect(started).toHaveLength(60), { timeout: 30_000, interval: 500 });
  });

  it('are not held up by such hosts in a process that is never idle', async () => {
    const { started } = logins(60);
    for (const end = Date.now() + 30_000; started.length < 60 && Date.now() < end; ) await setImmediate();
    expect(started).toHaveLength(60);
  });
});
