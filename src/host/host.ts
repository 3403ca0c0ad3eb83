/**
 * Everything a guest program can reach outside itself. The library touches the
 * machine only through a Host, so a sandbox confines a program by supplying its own.
 */
import type { EventLoop } from "./loop.js";
import type { Network } from "./network.js";
import type { Platform } from "./platform.js";
import type { Processes } from "./processes.js";

export interface Host {
  /** The two outputs share one buffer, so what is written to them comes out in program order. */
  readonly stdout: Output;
  readonly stderr: Output;
  readonly stdin: Input;
  readonly env: Map<string, string>;
  readonly argv: readonly string[];
  readonly programName: string;
  /** The guest's own working directory, absolute. Changing it leaves the Node process where it is. */
  cwd: string;
  readonly files: FileSystem;
  hostname(): string;
  readonly platform: Platform;
  /** A sandbox has neither. */
  readonly network?: Network;
  readonly processes?: Processes;
  readonly loop: EventLoop;
  /** Whether fibers go on when no call to their program is in progress. */
  runsBetweenCalls: boolean;
}

/** Stops a program's fibers from running between calls, and closes what it has left open. */
export function endProgram(host: Host): void {
  host.runsBetweenCalls = false;
  host.network?.closeAll();
  host.processes?.closeAll();
}

export interface Output {
  readonly isTerminal: boolean;
  /** A string holds one byte in each character, as `bytesOf` gives it. The data is copied before this returns. */
  write(bytes: string | Uint8Array): void;
  /** Flushes both outputs. Whoever runs a guest calls this when the guest stops or waits. */
  flush(): void;
}

/** How a terminal passes on what is typed: line by line, the same without showing it, or key by key. */
export type TerminalMode = "cooked" | "noecho" | "raw";

export interface Input {
  readonly isTerminal: boolean;
  /** Blocks until there is input; gives the number of bytes read, 0 at the end. */
  read(into: Uint8Array): number;
  /** Whether `read` would return at once. If not, `wake` is called from the loop when it would. Without this method it always would. */
  isReady?(wake: () => void): boolean;
  /** For a terminal. Gives the mode that held before. */
  setMode?(mode: TerminalMode): TerminalMode;
}

/** The type bits of a file's mode. */
export const FILE_TYPE = { mask: 0o170000, link: 0o120000, file: 0o100000, folder: 0o040000 } as const;

export interface FileStatus {
  /** Type and permission bits, as in stat(2). */
  readonly mode: number;
  readonly size: number;
  readonly uid: number;
  readonly gid: number;
  readonly dev: number;
  readonly ino: number;
  readonly atimeMs: number;
  readonly mtimeMs: number;
}

/** An open file. A null position means the file's own, which pipes and appending need. */
export interface OpenFile {
  readonly descriptor: number;
  read(into: Uint8Array, position: number | null): number;
  write(bytes: Uint8Array, position: number | null): number;
  status(): FileStatus;
  truncate(size: number): void;
  sync(): void;
  close(): void;
}

export type OpenMode = "r" | "r+" | "w" | "w+" | "wx" | "wx+" | "a" | "a+" | "ax" | "ax+";

/** Paths are absolute but not normalised. A failure throws an Error whose `code` is the errno name, such as "EACCES". */
export interface FileSystem {
  open(path: string, mode: OpenMode, permissions: number): OpenFile;
  status(path: string, followLinks: boolean): FileStatus;
  /** `mode` is a sum of 4 (read), 2 (write) and 1 (execute). */
  access(path: string, mode: number): void;
  list(path: string): string[];
  realPath(path: string): string;
  readLink(path: string): string;
  makeDirectory(path: string, permissions: number): void;
  removeDirectory(path: string): void;
  remove(path: string): void;
  rename(from: string, to: string): void;
  link(existing: string, path: string): void;
  /** `target` is stored as given, and may be relative. */
  symlink(target: string, path: string): void;
  setPermissions(path: string, permissions: number): void;
  setOwner(path: string, uid: number, gid: number, followLinks: boolean): void;
  setTimes(path: string, accessedSeconds: number, modifiedSeconds: number): void;
}
