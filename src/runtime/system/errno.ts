/** System errors, with the C library's messages on every platform. They go by name; the library's `Errno` has the numbers. */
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
  ENOTSOCK: "Socket operation on non-socket",
  EDESTADDRREQ: "Destination address required",
  EMSGSIZE: "Message too long",
  EPROTOTYPE: "Protocol wrong type for socket",
  ENOPROTOOPT: "Protocol not available",
  EPROTONOSUPPORT: "Protocol not supported",
  EAFNOSUPPORT: "Address family not supported by protocol",
  ENETDOWN: "Network is down",
  ENOBUFS: "No buffer space available",
  EISCONN: "Transport endpoint is already connected",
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

class LastErrno {
  name = "NONE";
}

export const errnoMessage = (name: string): string => MESSAGES[name] ?? `Unknown error ${name}`;

export const lastErrno = (context: RuntimeContext): string => context.state(LastErrno).name;

export function setErrno(context: RuntimeContext, name: string): void {
  context.state(LastErrno).name = name;
}

/** Runs a system call. A failure gives null and is left in `Errno.value`, for Crystal code to raise with the details. */
export function attempt<Result>(context: RuntimeContext, call: () => Result): Result | null {
  try {
    return call();
  } catch (error) {
    setErrno(context, errnoName(error));
    return null;
  }
}
