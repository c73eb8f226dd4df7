import { chmodSync, mkdirSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeFileAtomic } from '../../files/atomic-write.js';
import { removeFolderQuietly, temporaryPath } from '../../files/temporary.js';
import { UserError } from '../../text/user-error.js';
import type { Folder } from '../folder.js';
import { askGit, GitError, git } from './run.js';

export interface Repository {
  /** The top of the work tree. */
  root: string;
  /** The archive's place below the root: empty, or ending in a slash. */
  prefix: string;
  gitDir: string;
  /** Where the branches are: the same as `gitDir`, except in a linked work tree. */
  commonDir: string;
}

/** The repository that the folder is in. It gets its own if there is none, or if that one ignores it. */
export async function openRepository(folder: Folder): Promise<Repository> {
  try {
    const repository = await locate(folder.path);
    if (!(await ignoresFolder(repository))) return repository;
  } catch (error) {
    if (!isNoRepository(error)) throw error;
  }
  await create(folder);
  return locate(folder.path);
}

export function isNoRepository(error: unknown): boolean {
  return error instanceof GitError && /not a git repository \(or any/.test(error.message);
}

/** Whoever ignores the folder wants its passwords kept out of that repository, and off its remote. */
async function ignoresFolder({ root, prefix }: Repository): Promise<boolean> {
  if (prefix === '') return false;
  const folder = `./${prefix.slice(0, -1)}`;
  return (await askGit(['check-ignore', '--quiet', '--', folder], { cwd: root })) !== undefined;
}

/** Undefined on a detached HEAD. */
export function branchOf({ root }: Repository): Promise<string | undefined> {
  return askGit(['symbolic-ref', '--quiet', '--short', 'HEAD'], { cwd: root });
}

async function locate(cwd: string): Promise<Repository> {
  const questions = ['--show-toplevel', '--show-prefix', '--absolute-git-dir', '--git-common-dir'];
  const answers = (await git(['rev-parse', ...questions], { cwd })).split('\n');
  if (answers.length !== questions.length) {
    throw new UserError(`${cwd}: --git cannot use a path with a line break. Choose another --output-dir.`);
  }
  const [root = '', prefix = '', gitDir = '', commonDir = ''] = answers;
  return { root, prefix, gitDir, commonDir: resolve(root, prefix, commonDir) };
}

/** Built aside and moved in whole, so that a killed run leaves no half-made repository. */
async function create(folder: Folder): Promise<void> {
  const site = temporaryPath(folder.scratch);
  const gitDir = join(site, '.git');
  mkdirSync(site, 0o700);
  try {
    const branch = (await askGit(['config', 'init.defaultBranch'], { cwd: site })) ?? 'main';
    await git(['init', '--quiet'], { cwd: site, settings: [`init.defaultBranch=${branch}`] });
    // git makes its objects readable by all, and they hold what the 0600 files hold.
    chmodSync(gitDir, 0o700);
    mkdirSync(join(gitDir, 'info'), { recursive: true });
    // So that the user's own git commands convert nothing either.
    await writeFileAtomic(
      join(gitDir, 'info', 'attributes'),
      '* -text -ident -filter -working-tree-encoding\n',
    );
    renameSync(gitDir, join(folder.path, '.git'));
  } finally {
    removeFolderQuietly(site);
  }
}
