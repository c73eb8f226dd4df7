import { setFlagsFromString } from 'node:v8';

/** Spares a run the work that pays only in a server or a debugger. */
export function tuneEngine(): void {
  // ssh2 makes errors as each channel and connection closes, and the command never shows a stack.
  Error.stackTraceLimit = 0;
  // Only Node 20's V8, where it was measured: one that lacks a flag would complain into cron's mail.
  if (!process.versions.v8.startsWith('11.3.')) return;
  // A run is over before optimising any but the hottest code has earned back what compiling it takes.
  // No flag of the garbage collector belongs here: changing one in a running process can crash it.
  setFlagsFromString('--interrupt-budget=1000000');
}
