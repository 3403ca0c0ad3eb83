/** WASI's error numbers, and the way from a host's failure to one. */
import { errorCode } from "../../host/errors.js";

export const ERRNO = {
  EACCES: 2,
  EAGAIN: 6,
  EBADF: 8,
  EBUSY: 10,
  EDQUOT: 19,
  EEXIST: 20,
  EFBIG: 22,
  EILSEQ: 25,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  EMFILE: 33,
  EMLINK: 34,
  ENAMETOOLONG: 37,
  ENFILE: 41,
  ENOENT: 44,
  ENOSPC: 51,
  ENOTDIR: 54,
  ENOTEMPTY: 55,
  ENOTSUP: 58,
  ENXIO: 60,
  EPERM: 63,
  EPIPE: 64,
  EROFS: 69,
  ESPIPE: 70,
  EXDEV: 75,
} as const;

export function systemError(code: keyof typeof ERRNO): Error {
  return Object.assign(new Error(code), { code });
}

/** Anything that is not a failed system call is thrown on, and ends the VM. */
export function errnoOf(error: unknown): number {
  const code = errorCode(error);
  if (code === undefined) throw error;
  return ERRNO[code as keyof typeof ERRNO] ?? (code.startsWith("ERR_") ? ERRNO.EINVAL : ERRNO.EIO);
}
