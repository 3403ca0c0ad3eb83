/** System errors, with Linux's numbers and the C library's messages on every platform. */
import type { RuntimeContext } from "../context.js";
import { errorCode } from "./streams.js";

const ERRORS: [number: number, name: string, message: string][] = [
  [0, "NONE", "Success"],
  [1, "EPERM", "Operation not permitted"],
  [2, "ENOENT", "No such file or directory"],
  [3, "ESRCH", "No such process"],
  [4, "EINTR", "Interrupted system call"],
  [5, "EIO", "Input/output error"],
  [6, "ENXIO", "No such device or address"],
  [8, "ENOEXEC", "Exec format error"],
  [9, "EBADF", "Bad file descriptor"],
  [11, "EAGAIN", "Resource temporarily unavailable"],
  [12, "ENOMEM", "Cannot allocate memory"],
  [13, "EACCES", "Permission denied"],
  [16, "EBUSY", "Device or resource busy"],
  [17, "EEXIST", "File exists"],
  [18, "EXDEV", "Invalid cross-device link"],
  [19, "ENODEV", "No such device"],
  [20, "ENOTDIR", "Not a directory"],
  [21, "EISDIR", "Is a directory"],
  [22, "EINVAL", "Invalid argument"],
  [23, "ENFILE", "Too many open files in system"],
  [24, "EMFILE", "Too many open files"],
  [25, "ENOTTY", "Inappropriate ioctl for device"],
  [26, "ETXTBSY", "Text file busy"],
  [27, "EFBIG", "File too large"],
  [28, "ENOSPC", "No space left on device"],
  [29, "ESPIPE", "Illegal seek"],
  [30, "EROFS", "Read-only file system"],
  [31, "EMLINK", "Too many links"],
  [32, "EPIPE", "Broken pipe"],
  [33, "EDOM", "Numerical argument out of domain"],
  [34, "ERANGE", "Numerical result out of range"],
  [36, "ENAMETOOLONG", "File name too long"],
  [38, "ENOSYS", "Function not implemented"],
  [39, "ENOTEMPTY", "Directory not empty"],
  [40, "ELOOP", "Too many levels of symbolic links"],
  [95, "ENOTSUP", "Operation not supported"],
  [110, "ETIMEDOUT", "Connection timed out"],
  [122, "EDQUOT", "Disk quota exceeded"],
];

const EIO = 5;

export function errnoMessage(errno: number): string {
  return ERRORS.find(([number]) => number === errno)?.[2] ?? `Unknown error ${errno}`;
}

/** The errno of a failed system call. Anything else that was thrown is thrown again. */
export function errnoOf(error: unknown): number {
  const code = errorCode(error);
  if (code === undefined) throw error;
  const name = code.startsWith("ERR_") ? "EINVAL" : code;
  return ERRORS.find((entry) => entry[1] === name)?.[0] ?? EIO;
}

class LastError {
  errno = 0;
}

export function lastErrno(context: RuntimeContext): number {
  return context.state(LastError).errno;
}

export function setErrno(context: RuntimeContext, errno: number): void {
  context.state(LastError).errno = errno;
}

/** Runs a system call. A failure gives null and is left in `Errno.value`, for Crystal code to raise with the details. */
export function attempt<Result>(context: RuntimeContext, call: () => Result): Result | null {
  try {
    return call();
  } catch (error) {
    setErrno(context, errnoOf(error));
    return null;
  }
}
