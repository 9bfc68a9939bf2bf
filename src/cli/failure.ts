export const Status = { Done: 0, Model: 1, Call: 2, Undecided: 3 } as const;
export type Status = (typeof Status)[keyof typeof Status];

/** Ends the command with an exit status. Without a message, the cause has been reported already. */
export class Failure extends Error {
  constructor(
    readonly status: Status,
    message: string = '',
  ) {
    super(message);
  }
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GB',
};

export function fileFailure(verb: 'read' | 'write', file: string, error: unknown): Failure {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new Failure(Status.Call, `Cannot ${verb} ${file}: ${SYSTEM_CAUSES[code] ?? message}.`);
}
