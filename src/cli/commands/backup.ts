import { Command } from 'commander';
import type { BackupOptions } from '../../backup/run.js';
import { loadFleet } from '../../inventory/load.js';
import { watchForSignals } from '../interruption.js';
import {
  type InventoryFlags,
  inventoryOptions,
  wholeNumber,
  withInventoryFlags,
} from '../inventory-flags.js';
import type { ProgressFlags } from '../progress.js';
import { runAndShow } from '../run-backup.js';
import { exitCodeOf } from '../summary.js';
import { tuneEngine } from '../tune-engine.js';

const EXIT_CODES = `
The inventory's own fields beat these flags, and the flags beat ssh config.

Exit codes:
  0         all devices were backed up
  1         bad flags or configuration, or the archive cannot be written
  10, 11    some devices failed, or all of them
  130, 143  stopped by SIGINT or SIGTERM (129: SIGHUP)`;

export function command(): Command {
  return withInventoryFlags(new Command('backup').description('back up the devices (the default command)'))
    .option('--output-dir <dir>', 'where to keep a file for each device (default: /tmp)')
    .option('--parallel <count>', 'devices at a time (default: 10)', wholeNumber(1, 10_000))
    .option('--git', 'commit what changed; needs --output-dir')
    .option('--push', 'commit, and push to the remote')
    .option('--diff', 'print what changed, with secrets masked')
    .option('--redact', 'mask secrets in the stored files too')
    .option('--report <file>', 'write the results as JSON')
    .option('--metrics <file>', "write metrics for node_exporter's textfile collector")
    .option('--quiet', 'print nothing unless a device changed or failed')
    .option('--verbose', 'show the dialogue with each device, passwords masked')
    .addHelpText('after', EXIT_CODES)
    .action(backup);
}

async function backup(flags: InventoryFlags & BackupOptions & ProgressFlags): Promise<void> {
  // Replaces the arguments that ps shows.
  if (flags.password) process.title = 'confkeep backup';
  const signal = watchForSignals();
  tuneEngine();
  const fleet = await loadFleet({ ...inventoryOptions(flags), signal });
  // Git's hooks, proxy commands and notified programs have no need of it.
  delete process.env.CONFKEEP_PASSWORD;
  process.exitCode = exitCodeOf(await runAndShow(fleet, { ...flags, signal }));
}
