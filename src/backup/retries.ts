import { setTimeout as sleep } from 'node:timers/promises';
import { DeviceFailure } from '../text/failure.js';

const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 30_000;

/** Tries again after network faults and shortages only, each time waiting about twice as long. */
export async function withRetries<Result>(
  retries: number,
  attempt: () => Promise<Result>,
  signal: AbortSignal,
  onRetry: (failure: DeviceFailure) => void,
): Promise<Result> {
  for (let tried = 0; ; tried++) {
    try {
      return await attempt();
    } catch (error) {
      if (signal.aborted || tried >= retries || !(error instanceof DeviceFailure && error.retryable))
        throw error;
      onRetry(error);
    }
    // Uneven, so that devices which failed together do not all come back together.
    const wait = Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** tried) * (0.75 + Math.random() / 4);
    await sleep(wait, undefined, { signal });
  }
}
