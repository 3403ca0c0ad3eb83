/** The standard streams: output and input over file descriptors. */
import { fstatSync, readSync, statSync, writeSync } from "node:fs";
import { errorCode } from "../errors.js";
import type { Input, Output } from "../host.js";
import type { Sink } from "../outputs.js";
import { inputService } from "./io/input-service.js";
import { nodeLoop } from "./loop.js";
import { requireBuiltin } from "./require.js";

const LONGEST_PAUSE_MS = 20;

export function descriptorSink(descriptor: number, onClosedPipe: () => void): Sink {
  return {
    isTerminal: isTerminal(descriptor),
    write(bytes) {
      try {
        for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(descriptor, bytes, done));
      } catch (error) {
        // Node gives its children sockets for pipes, and one that is closed with data unread is reset.
        if (errorCode(error) !== "EPIPE" && errorCode(error) !== "ECONNRESET") throw error;
        onClosedPipe();
      }
    },
  };
}

/** `prompt` is flushed before each read, so that a question shows before its answer is awaited. */
export const descriptorInput = (descriptor: number, prompt: Output): Required<Omit<Input, "setMode">> =>
  new DescriptorInput(descriptor, prompt);

/** Reads directly, which is quickest. Only a caller that has other things to do meanwhile has the I/O thread read. */
class DescriptorInput {
  private readAhead: Uint8Array | undefined;
  /** Those who wait for the read that the I/O thread is making. */
  private waking: Set<() => void> | undefined;
  private id: number | undefined;
  private canBlock: boolean | undefined;

  constructor(
    private readonly descriptor: number,
    private readonly prompt: Output,
  ) {}

  get isTerminal(): boolean {
    return isTerminal(this.descriptor);
  }

  read(into: Uint8Array): number {
    this.prompt.flush();
    if (this.waking) nodeLoop.thread.blockUntil(() => !this.waking);
    const { readAhead } = this;
    if (!readAhead) return this.readDirectly(into);
    into.set(readAhead.subarray(0, into.length));
    this.readAhead = readAhead.length > into.length ? readAhead.subarray(into.length) : undefined;
    return Math.min(readAhead.length, into.length);
  }

  isReady(wake: () => void): boolean {
    if (this.readAhead || !(this.canBlock ??= isPipe(this.descriptor) || this.isTerminal)) return true;
    const { thread } = nodeLoop;
    this.id ??= thread.add({ arrived: (bytes: Uint8Array) => this.arrive(bytes), failed: () => this.arrive(undefined) });
    if (!this.waking) thread.send(inputService, "read", this.id, this.descriptor, this.isTerminal);
    (this.waking ??= new Set()).add(wake);
    return false;
  }

  /** Without bytes, the descriptor is of a kind that the thread cannot read. */
  private arrive(bytes: Uint8Array | undefined): void {
    const { waking = [] } = this;
    [this.readAhead, this.waking, this.canBlock] = [bytes, undefined, bytes !== undefined && bytes.length > 0];
    for (const wake of waking) wake();
  }

  private readDirectly(into: Uint8Array): number {
    try {
      return whenReady(() => readSync(this.descriptor, into, 0, into.length, null));
    } catch (error) {
      if (errorCode(error) === "EOF" || errorCode(error) === "EBADF") return 0;
      throw error;
    }
  }
}

function isPipe(descriptor: number): boolean {
  try {
    const status = fstatSync(descriptor);
    return status.isFIFO() || status.isSocket();
  } catch {
    return false;
  }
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
  const tty = requireBuiltin("node:tty") as { isatty(descriptor: number): boolean };
  return tty.isatty(descriptor);
}
