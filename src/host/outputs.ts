/** Buffered standard output and error that keep their order. */
import type { Output } from "./host.js";

/** Where the bytes of an Output end up. */
export interface Sink {
  readonly isTerminal: boolean;
  write(bytes: Uint8Array): void;
}

const BUFFER_SIZE = 1 << 15;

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

export function unbuffered(output: Output): Output {
  return {
    ...output,
    write(bytes) {
      output.write(bytes);
      output.flush();
    },
  };
}
