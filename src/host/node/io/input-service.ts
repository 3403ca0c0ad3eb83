/** Reads an inherited descriptor on the I/O thread, one read at a time, so that between them the main thread can read it directly. */
import type * as Net from "node:net";
import type * as Tty from "node:tty";
import type { Commands, ServiceContext } from "./worker.js";

export function inputService({ load, emit }: ServiceContext) {
  const readers = new Map<number, { stream: Net.Socket; id: number }>();
  return {
    /** Emits `arrived` with the bytes, which are none at the end. */
    read(id: number, descriptor: number, isTerminal: boolean): void {
      const known = readers.get(descriptor);
      if (known?.stream.destroyed) return emit(id, "arrived", new Uint8Array(0));
      if (known) return void Object.assign(known, { id }).stream.resume();
      const arrive = (bytes: Uint8Array): boolean => {
        emit(reader.id, "arrived", new Uint8Array(bytes));
        return false;
      };
      const onread = {
        buffer: Buffer.allocUnsafe(1 << 16),
        callback: (size: number, bytes: Uint8Array) => arrive(bytes.subarray(0, size)),
      };
      const options = { fd: descriptor, readable: true, writable: false, onread };
      const stream = isTerminal
        ? new (load("node:tty") as typeof Tty).ReadStream(descriptor, options)
        : new (load("node:net") as typeof Net).Socket(options);
      const reader = { stream, id };
      readers.set(descriptor, reader);
      // Node has made the descriptor non-blocking, which would turn direct reads into polling.
      (stream as unknown as { _handle: { setBlocking(on: boolean): void } })._handle.setBlocking(true);
      stream.on("error", () => {}).on("close", () => arrive(new Uint8Array(0)));
      stream.resume();
    },
  } satisfies Commands;
}
