import { getSystemErrorMap } from 'node:util';
import { messageOf } from '../text/printable.js';

const DESCRIPTORS = 'Raise the limit on open files (ulimit -n), or lower --parallel.';
const PERMISSIONS = 'Check the owner and permissions of the folder.';
const ADVICE: Record<string, string> = {
  ENOSPC: 'Free some space on that disk.',
  EDQUOT: 'Free some space, or raise the quota.',
  EFBIG: 'Raise the limit on file size (ulimit -f).',
  EROFS: 'Mount it for writing, or choose another folder.',
  EACCES: PERMISSIONS,
  EPERM: PERMISSIONS,
  EMFILE: DESCRIPTORS,
  ENFILE: DESCRIPTORS,
  ENOENT: 'Check that the folder exists.',
  ENOTDIR: 'A part of that path is a file.',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function lacksDescriptors(error: unknown): boolean {
  return codeOf(error) === 'EMFILE' || codeOf(error) === 'ENFILE';
}

/** The system's words for a failed call, without the call's name or a temporary file's. */
export function reasonOf(error: unknown): string {
  const errno = (error as NodeJS.ErrnoException | undefined)?.errno;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || messageOf(error);
}

export function adviceFor(error: unknown): string | undefined {
  return ADVICE[codeOf(error) ?? ''];
}

/** `no space left on device. Free some space on that disk.` */
export function explain(error: unknown): string {
  return `${reasonOf(error).replace(/\.$/, '')}. ${adviceFor(error) ?? ''}`.trimEnd();
}
