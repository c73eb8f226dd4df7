import { explain } from '../../files/fs-error.js';
import { printableLine } from '../../text/printable.js';
import { UserError } from '../../text/user-error.js';
import { backupFileOf, type Folder } from '../folder.js';
import { commitBackups } from './commit.js';
import { push } from './push.js';
import { branchOf, openRepository } from './repository.js';
import { clearStaleLocks } from './stale-locks.js';

/** Names that mean .git on Windows. git passes over them, and reports success. */
const LIKE_DOT_GIT = /(?:^|\\)(?:\.git|git~1)[. ]*(?:$|[\\:])/i;

/** What a run does with git. Each fault says what is safe all the same. */
export interface History {
  record(
    names: Iterable<string>,
    options: { push: boolean; signal?: AbortSignal },
  ): Promise<{ commit?: string; errors: string[] }>;
}

export async function openHistory(folder: Folder, warn: (message: string) => void): Promise<History> {
  const describe = (what: string, error: unknown): string =>
    `${folder.path}: ${what}: ${error instanceof UserError ? error.message : explain(error)}`;
  const repository = await openRepository(folder).catch((error: unknown) => {
    throw new UserError(describe('cannot use --git', error), { cause: error });
  });
  await clearStaleLocks(folder, repository);
  if ((await branchOf(repository)) === undefined) {
    warn(`no branch is checked out in ${repository.root}, so git may lose these commits. Switch to one.`);
  }

  return {
    async record(names, options) {
      const files = [...names].filter((name) => backupFileOf(folder, name)).sort();
      const errors = files
        .filter((name) => LIKE_DOT_GIT.test(name))
        .map((name) => `git refuses the file name "${printableLine(name)}". Rename the device.`);
      let commit: string | undefined;
      let failure = 'the backups are stored, but their commit failed and is left to the next run';
      try {
        commit = await commitBackups(
          folder,
          repository,
          files.filter((name) => !LIKE_DOT_GIT.test(name)),
        );
        failure = 'the backups are committed, but the push failed';
        if (options.push) await push(repository, warn, options.signal);
      } catch (error) {
        errors.push(describe(failure, error));
      }
      return { commit, errors };
    },
  };
}
