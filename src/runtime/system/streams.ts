/** The standard streams: buffered, ordered output and blocking input over file descriptors. */
import { fstatSync, readSync, statSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import type { Input, Output } from "./host.js";

/** Where the bytes of an Output end up. */
export interface Sink {
  readonly isTerminal: boolean;
  write(bytes: Uint8Array): void;
}

const BUFFER_SIZE = 1 << 15;
const LONGEST_PAUSE_MS = 20;

/**
 * Makes stdout and stderr. Only stdout holds bytes back (until a newline, on a terminal);
 * stderr first flushes it and then writes at once, which keeps the two in program order.
 */
export function orderedOutputs(out: Sink, error: Sink): [Output, Output] {
  let pending = "";
  const flush = (): void => {
    if (pending === "") return;
    const bytes = Buffer.from(pending, "latin1");
    pending = "";
    out.write(bytes);
  };
  const lineBuffered = out.isTerminal;
  const stdout: Output = {
    isTerminal: out.isTerminal,
    flush,
    write(bytes) {
      const text = typeof bytes === "string" ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
      pending += text;
      if (pending.length >= BUFFER_SIZE || (lineBuffered && text.includes("\n"))) flush();
    },
  };
  const stderr: Output = {
    isTerminal: error.isTerminal,
    flush,
    write(bytes) {
      flush();
      if (bytes.length > 0) error.write(typeof bytes === "string" ? Buffer.from(bytes, "latin1") : Buffer.from(bytes));
    },
  };
  return [stdout, stderr];
}

export function descriptorSink(descriptor: number, onClosedPipe: () => void): Sink {
  return {
    isTerminal: isTerminal(descriptor),
    write(bytes) {
      try {
        for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(descriptor, bytes, done));
      } catch (error) {
        if (errorCode(error) !== "EPIPE") throw error;
        onClosedPipe();
      }
    },
  };
}

/** `prompt` is flushed before each read, so that a question shows before its answer is awaited. */
export function descriptorInput(descriptor: number, prompt: Output): Input {
  return {
    get isTerminal() {
      return isTerminal(descriptor);
    },
    read(into) {
      prompt.flush();
      try {
        return whenReady(() => readSync(descriptor, into, 0, into.length, null));
      } catch (error) {
        if (errorCode(error) === "EOF" || errorCode(error) === "EBADF") return 0;
        throw error;
      }
    },
  };
}

/** The errno name of a failed system call. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Node cannot poll synchronously, so a non-blocking descriptor is retried after growing sleeps. */
function whenReady(transfer: () => number): number {
  for (let pause = 0.05; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** Loading node:tty costs milliseconds, so it is asked only about character devices other than /dev/null. */
export function isTerminal(descriptor: number): boolean {
  try {
    const status = fstatSync(descriptor);
    if (!status.isCharacterDevice() || status.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev) return false;
  } catch {
    return false;
  }
  const tty = createRequire(process.execPath)("node:tty") as { isatty(descriptor: number): boolean };
  return tty.isatty(descriptor);
}
