import { type BackupOptions, type BackupResult, backUpFleet } from '../backup/run.js';
import type { Fleet } from '../inventory/load.js';
import { Progress, type ProgressFlags } from './progress.js';
import { showSummary } from './summary.js';

/** A run, with its progress, prompts and summary on the terminal. */
export async function runAndShow(
  fleet: Fleet,
  options: BackupOptions & ProgressFlags & { signal: AbortSignal },
): Promise<BackupResult> {
  const progress = new Progress(fleet.devices.length + fleet.rejected.length, options);
  for (const message of fleet.warnings) progress.show({ type: 'warning', message });

  async function askSecret(question: string): Promise<string> {
    const { askHidden } = await import('./prompt.js');
    progress.pause();
    return askHidden(question, options.signal).finally(() => progress.resume());
  }

  const result = await backUpFleet(fleet, {
    ...options,
    onEvent: (event) => progress.show(event),
    askSecret: process.stdin.isTTY ? askSecret : undefined,
  }).finally(() => progress.pause());
  showSummary(result, options);
  return result;
}
