/** The modes of the terminal on standard input. Node has only raw and normal, so a hidden line is edited here, in raw mode. */
import type * as Tty from "node:tty";
import type { Input, TerminalMode } from "../host.js";
import { requireBuiltin } from "./require.js";

const [INTERRUPT, END, BACKSPACE, NEWLINE, RETURN, ERASE_LINE, DELETE] = [3, 4, 8, 10, 13, 21, 127];

const isContinuation = (byte: number): boolean => byte >> 6 === 2;

export function withTerminalModes(input: Input): Input {
  let mode: TerminalMode = "cooked";
  // Not `process.stdin`, which on a worker thread is no terminal.
  let terminal: Tty.ReadStream | undefined;
  const setMode = (next: TerminalMode): TerminalMode => {
    const previous = mode;
    mode = next;
    terminal ??= new (requireBuiltin("node:tty") as typeof Tty).ReadStream(0);
    terminal.setRawMode(next !== "cooked");
    return previous;
  };
  const interrupt = (): void => {
    setMode("cooked");
    process.kill(process.pid, "SIGINT");
  };
  return {
    get isTerminal() {
      return input.isTerminal;
    },
    read: (into) => (mode === "noecho" ? readHiddenLine(input, into, interrupt) : input.read(into)),
    isReady: (wake) => input.isReady?.(wake) ?? true,
    setMode,
  };
}

function readHiddenLine(input: Input, into: Uint8Array, interrupt: () => void): number {
  let size = 0;
  while (size < into.length && input.read(into.subarray(size, size + 1)) > 0) {
    const key = into[size];
    if (key === INTERRUPT) interrupt();
    if (key === INTERRUPT || key === END) break;
    if (key === RETURN || key === NEWLINE) {
      into[size++] = NEWLINE;
      break;
    }
    if (key === ERASE_LINE) size = 0;
    else if (key !== BACKSPACE && key !== DELETE) size++;
    else while (size > 0 && isContinuation(into[--size]));
  }
  return size;
}
