/** Child processes and signals. A signal goes by its name without the SIG. Failures are thrown as in a Network. */
import type { Recipient } from "./network.js";
import type { Stream } from "./stream.js";

/** A new pipe, nothing, or a descriptor of this process. */
export type Redirect = "pipe" | "ignore" | number;

export interface Command {
  readonly file: string;
  /** Begins with the name that the program is called by. */
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly cwd: string;
  readonly stdio: readonly Redirect[];
}

export interface Ending {
  readonly code: number | null;
  readonly signal: string | null;
}

export interface Child {
  readonly pid: number;
  /** For each of the three standard streams that is a pipe. */
  readonly pipes: readonly (Stream | null)[];
}

export interface Processes {
  readonly parentId: number;
  /** Whether the program's standard stream is the process's own, so that a child can share it. */
  sharesStream(descriptor: number): boolean;
  start(command: Command, ending: Recipient<Ending>): Child;
  /** Null only checks that the process exists. */
  signal(pid: number, name: string | null): void;
  /** Null restores what the signal does by default. */
  trap(name: string, handler: (() => void) | null): void;
  /** Closes the pipes that the program has left open, and removes its traps. */
  closeAll(): void;
}
