/** The standard streams: output and blocking input over file descriptors. */
import { fstatSync, readSync, statSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { errorCode } from "../errors.js";
import type { Input, Output } from "../host.js";
import type { Sink } from "../outputs.js";

const LONGEST_PAUSE_MS = 20;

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
