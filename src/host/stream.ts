/** One end of a connection or a pipe. Nothing here waits: it tells what can be done now, and calls back when that changes. */

const nothing = (): void => {};

/** Strings hold one byte in each character. */
export abstract class Stream {
  /** What has arrived and has not been taken. */
  arrived = "";
  hasEnded = false;
  /** The errno name of what broke it. */
  failure: string | null = null;
  /** Whether a writer should wait before it writes more. */
  isFull = false;
  onInput = nothing;
  onRoom = nothing;

  /** The system's number for it, or -1. */
  abstract readonly descriptor: number;
  /** Whether its other end is outside the program. */
  abstract readonly isOutside: boolean;

  /** Takes all of the bytes. Throws an Error with a `code` if the other end has gone. */
  abstract write(bytes: string): void;
  abstract endWriting(): void;
  /** With `reset`, the peer sees a failure and not an end. */
  abstract close(reset: boolean): void;
  /** Lets as many more bytes arrive. */
  protected abstract makeRoom(count: number): void;

  /** For TCP. A keep-alive's value is in idle seconds, with 0 for none. */
  setOption(_option: "noDelay" | "keepAlive", _value: number): void {}

  /** Until this is called, input may be left with the system. */
  startReading(): void {}

  take(): string {
    const { arrived } = this;
    this.arrived = "";
    if (arrived !== "") this.makeRoom(arrived.length);
    return arrived;
  }

  received(bytes: string): void {
    this.arrived += bytes;
    this.onInput();
  }

  ended(): void {
    this.hasEnded = true;
    this.onInput();
  }

  drained(): void {
    this.isFull = false;
    this.onRoom();
  }

  broke(code: string): void {
    this.failure ??= code;
    this.onInput();
    this.drained();
  }
}
