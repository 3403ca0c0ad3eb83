/** Reads connections and pipes on the I/O thread, and writes what the system would not take at once. */
import type * as Net from "node:net";
import type { Commands, ServiceContext } from "./worker.js";

/** What names a stream to the program's thread. */
export interface StreamTicket {
  id: number;
  descriptor: number;
}

export type Adopt = (socket: Net.Socket) => StreamTicket;

export function streamService({ emit, shared }: ServiceContext) {
  const streams = new Map<number, { socket: Net.Socket; room: number; release?: () => void }>();
  let lastId = 0;

  const adopt: Adopt = (socket) => {
    const id = --lastId;
    const stream: NonNullable<ReturnType<typeof streams.get>> = { socket, room: 0 };
    streams.set(id, stream);
    socket.on("data", (bytes: Buffer) => {
      emit(id, "received", bytes.toString("latin1"));
      if ((stream.room -= bytes.length) <= 0) socket.pause();
    });
    socket.pause();
    socket.on("end", () => emit(id, "ended")).on("error", () => {});
    // The program writes to the descriptor itself, so Node must not close it, and let its number be used again, before the program does.
    const destroy = socket._destroy.bind(socket);
    socket._destroy = (error, done) => {
      if (!streams.has(id)) return destroy(error, done);
      stream.release = () => destroy(error, done);
      if (error) emit(id, "broke", (error as NodeJS.ErrnoException).code ?? "EIO");
    };
    return { id, descriptor: (socket as unknown as { _handle?: { fd?: number } })._handle?.fd ?? -1 };
  };
  shared.adopt = adopt;

  return {
    makeRoom(id: number, count: number): void {
      const stream = streams.get(id)!;
      if ((stream.room += count) > 0) stream.socket.resume();
    },
    write(id: number, bytes: string): void {
      streams.get(id)!.socket.write(bytes, "latin1", (error) => emit(id, error ? "broke" : "written", "EPIPE"));
    },
    endWriting(id: number): void {
      streams.get(id)!.socket.end();
    },
    setOption(id: number, option: string, value: number): void {
      const { socket } = streams.get(id)!;
      if (option === "noDelay") socket.setNoDelay(value !== 0);
      else socket.setKeepAlive(value !== 0, value * 1000);
    },
    close(id: number, reset: boolean): void {
      const { socket, release } = streams.get(id)!;
      streams.delete(id);
      socket.removeAllListeners("data").pause();
      if (release) release();
      else if (reset && socket.remotePort !== undefined) socket.resetAndDestroy();
      else if (socket.writableLength > 0) socket.destroySoon();
      else socket.destroy();
    },
  } satisfies Commands;
}
