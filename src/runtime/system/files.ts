/** The system calls behind File and Dir. Each gives null or false on failure, and leaves the cause in `Errno.value`. */
import type { RuntimeContext } from "../context.js";
import { Fault } from "../fault.js";
import { fromText, toText, type Str } from "../strings.js";
import { attempt } from "./errno.js";
import type { FileStatus, FileSystem, OpenMode } from "../../host/host.js";
import { FileDescriptor } from "./open-file.js";

/** From the root, or on Windows from a drive. */
const ABSOLUTE = /^(\/|[A-Za-z]:\\)/;

function checked(path: Str): string {
  const text = toText(path);
  if (text.includes("\0")) throw new Fault("ArgumentError", "String contains null byte");
  return text;
}

/** `..` is left for the system to follow, since a link may stand before it. */
export function absolute({ host }: RuntimeContext, path: Str): string {
  const text = checked(path);
  if (text === "") throw Object.assign(new Error("empty path"), { code: "ENOENT" });
  return ABSOLUTE.test(text) ? text : `${host.cwd.replace(/\/$/, "")}/${text}`;
}

function query<Result>(context: RuntimeContext, path: Str, call: (files: FileSystem, path: string) => Result): Result | null {
  return attempt(context, () => call(context.host.files, absolute(context, path)));
}

function succeeds(context: RuntimeContext, path: Str, call: (files: FileSystem, path: string) => void): boolean {
  return query(context, path, call) !== null;
}

export function openFile(context: RuntimeContext, path: Str, mode: OpenMode, permissions: number): FileDescriptor | null {
  return query(context, path, (files, full) => new FileDescriptor(files.open(full, mode, permissions), mode, toText(path)));
}

export function truncateFile(context: RuntimeContext, file: FileDescriptor, size: number): boolean {
  return attempt(context, () => file.truncate(size)) !== null;
}

export function status(context: RuntimeContext, path: Str, followLinks: boolean): FileStatus | null {
  return query(context, path, (files, full) => files.status(full, followLinks));
}

export function access(context: RuntimeContext, path: Str, mode: number): boolean {
  return succeeds(context, path, (files, full) => files.access(full, mode));
}

export function list(context: RuntimeContext, path: Str): Str[] | null {
  return query(context, path, (files, full) => files.list(full).map(fromText));
}

export function realPath(context: RuntimeContext, path: Str): Str | null {
  return query(context, path, (files, full) => fromText(files.realPath(full)));
}

export function readLink(context: RuntimeContext, path: Str): Str | null {
  return query(context, path, (files, full) => fromText(files.readLink(full)));
}

export function makeDirectory(context: RuntimeContext, path: Str, permissions: number): boolean {
  return succeeds(context, path, (files, full) => files.makeDirectory(full, permissions));
}

export function removeDirectory(context: RuntimeContext, path: Str): boolean {
  return succeeds(context, path, (files, full) => files.removeDirectory(full));
}

export function remove(context: RuntimeContext, path: Str): boolean {
  return succeeds(context, path, (files, full) => files.remove(full));
}

export function rename(context: RuntimeContext, from: Str, to: Str): boolean {
  return succeeds(context, from, (files, full) => files.rename(full, absolute(context, to)));
}

export function link(context: RuntimeContext, existing: Str, path: Str): boolean {
  return succeeds(context, existing, (files, full) => files.link(full, absolute(context, path)));
}

export function symlink(context: RuntimeContext, target: Str, path: Str): boolean {
  return succeeds(context, path, (files, full) => files.symlink(checked(target), full));
}

export function setPermissions(context: RuntimeContext, path: Str, permissions: number): boolean {
  return succeeds(context, path, (files, full) => files.setPermissions(full, permissions));
}

export function setOwner(context: RuntimeContext, path: Str, uid: number, gid: number, followLinks: boolean): boolean {
  return succeeds(context, path, (files, full) => files.setOwner(full, uid, gid, followLinks));
}

export function setTimes(context: RuntimeContext, path: Str, accessed: number, modified: number): boolean {
  return succeeds(context, path, (files, full) => files.setTimes(full, accessed, modified));
}

export function currentDirectory({ host }: RuntimeContext): Str {
  return fromText(host.cwd);
}

export function changeDirectory(context: RuntimeContext, path: Str): boolean {
  return succeeds(context, path, (files, full) => {
    // The trailing dot makes the system refuse anything but a directory that may be entered.
    files.status(`${full}/.`, true);
    context.host.cwd = files.realPath(full);
  });
}

/** Hard to guess, as a name in a shared temporary folder must be. */
export function uniqueName({ host }: RuntimeContext): string {
  const date = new Date().toISOString().slice(0, 10).replaceAll("-", "");
  return `${date}-${host.platform.processId}-${crypto.getRandomValues(new BigUint64Array(1))[0].toString(36)}`;
}
