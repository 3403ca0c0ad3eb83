/** System errors, with the C library's messages on every platform. Their numbers are those of the library's `Errno`. */
import { enumMembers } from "../../crystal/types/declare/enums.js";
import { globalType } from "../../crystal/types/declare/index.js";
import type { DeclaredType } from "../../crystal/types/model/types.js";
import type { RuntimeContext } from "../context.js";
import { errorCode } from "../../host/errors.js";

const MESSAGES: Record<string, string | undefined> = {
  NONE: "Success",
  EPERM: "Operation not permitted",
  ENOENT: "No such file or directory",
  ESRCH: "No such process",
  EINTR: "Interrupted system call",
  EIO: "Input/output error",
  ENXIO: "No such device or address",
  E2BIG: "Argument list too long",
  ENOEXEC: "Exec format error",
  EBADF: "Bad file descriptor",
  ECHILD: "No child processes",
  EAGAIN: "Resource temporarily unavailable",
  ENOMEM: "Cannot allocate memory",
  EACCES: "Permission denied",
  EFAULT: "Bad address",
  EBUSY: "Device or resource busy",
  EEXIST: "File exists",
  EXDEV: "Invalid cross-device link",
  ENODEV: "No such device",
  ENOTDIR: "Not a directory",
  EISDIR: "Is a directory",
  EINVAL: "Invalid argument",
  ENFILE: "Too many open files in system",
  EMFILE: "Too many open files",
  ENOTTY: "Inappropriate ioctl for device",
  ETXTBSY: "Text file busy",
  EFBIG: "File too large",
  ENOSPC: "No space left on device",
  ESPIPE: "Illegal seek",
  EROFS: "Read-only file system",
  EMLINK: "Too many links",
  EPIPE: "Broken pipe",
  EDOM: "Numerical argument out of domain",
  ERANGE: "Numerical result out of range",
  EDEADLK: "Resource deadlock avoided",
  ENAMETOOLONG: "File name too long",
  ENOSYS: "Function not implemented",
  ENOTEMPTY: "Directory not empty",
  ELOOP: "Too many levels of symbolic links",
  EOVERFLOW: "Value too large for defined data type",
  EILSEQ: "Invalid or incomplete multibyte or wide character",
  ENOTSUP: "Operation not supported",
  EADDRINUSE: "Address already in use",
  EADDRNOTAVAIL: "Cannot assign requested address",
  ENETUNREACH: "Network is unreachable",
  ECONNABORTED: "Software caused connection abort",
  ECONNRESET: "Connection reset by peer",
  ENOTCONN: "Transport endpoint is not connected",
  ETIMEDOUT: "Connection timed out",
  ECONNREFUSED: "Connection refused",
  EHOSTUNREACH: "No route to host",
  EALREADY: "Operation already in progress",
  EINPROGRESS: "Operation now in progress",
  EDQUOT: "Disk quota exceeded",
  ECANCELED: "Operation canceled",
};

/** The errno name of a failed system call. Anything else that was thrown is thrown again. */
function errnoName(error: unknown): string {
  const code = errorCode(error);
  if (code === undefined) throw error;
  return code.startsWith("ERR_") ? "EINVAL" : MESSAGES[code] ? code : "EIO";
}

export const failureMessage = (error: unknown): string => MESSAGES[errnoName(error)]!;

class Errnos {
  last = 0;
  readonly numbers: Map<string, number>;

  constructor({ program }: RuntimeContext) {
    const members = enumMembers(globalType(program, "Errno") as DeclaredType);
    this.numbers = new Map(members.map(({ name, enumValue }) => [name, Number(enumValue)]));
  }
}

export function errnoMessage(context: RuntimeContext, errno: number): string {
  const known = [...context.state(Errnos).numbers].find(([, number]) => number === errno);
  return (known && MESSAGES[known[0]]) ?? `Unknown error ${errno}`;
}

export function lastErrno(context: RuntimeContext): number {
  return context.state(Errnos).last;
}

export function setErrno(context: RuntimeContext, errno: number): void {
  context.state(Errnos).last = errno;
}

/** Runs a system call. A failure gives null and is left in `Errno.value`, for Crystal code to raise with the details. */
export function attempt<Result>(context: RuntimeContext, call: () => Result): Result | null {
  try {
    return call();
  } catch (error) {
    setErrno(context, context.state(Errnos).numbers.get(errnoName(error))!);
    return null;
  }
}
