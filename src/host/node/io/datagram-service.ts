/** UDP, on the I/O thread. */
import type * as Dgram from "node:dgram";
import type { Address, BindOptions, DatagramOption } from "../../network.js";
import type { Commands, ServiceContext } from "./worker.js";

export function datagramService({ load, emit }: ServiceContext) {
  const sockets = new Map<number, { socket: Dgram.Socket; isConnected: boolean }>();
  const answerWithAddress = (id: number, socket: Dgram.Socket): void => {
    const { address, port } = socket.address();
    emit(id, "answered", { host: address, port });
  };
  return {
    bind(id: number, { host, port }: Address, { reuseAddress, reusePort, ipv6Only }: BindOptions): void {
      const type = host.includes(":") ? "udp6" : "udp4";
      const socket = (load("node:dgram") as typeof Dgram).createSocket({ type, ipv6Only, reuseAddr: reuseAddress || reusePort });
      socket.on("message", (bytes, from) =>
        emit(id, "arrived", { bytes: bytes.toString("latin1"), from: { host: from.address, port: from.port } }),
      );
      socket.on("error", (error) => {
        emit(id, sockets.has(id) ? "refused" : "failed", error);
        if (!sockets.has(id)) socket.close();
      });
      socket.bind(port, host, () => {
        sockets.set(id, { socket, isConnected: false });
        answerWithAddress(id, socket);
      });
    },
    connect(id: number, { host, port }: Address): void {
      const bound = sockets.get(id)!;
      if (bound.isConnected) bound.socket.disconnect();
      bound.isConnected = false;
      bound.socket.connect(port, host, (error?: Error) => {
        bound.isConnected = !error;
        if (error) emit(id, "failed", error);
        else answerWithAddress(id, bound.socket);
      });
    },
    send(id: number, bytes: string, to: Address | null): void {
      const { socket } = sockets.get(id)!;
      const done = (error: Error | null): void => emit(id, error ? "failed" : "answered", error);
      if (to) socket.send(Buffer.from(bytes, "latin1"), to.port, to.host, done);
      else socket.send(Buffer.from(bytes, "latin1"), done);
    },
    setOption(id: number, option: DatagramOption, value: string | number | boolean): void {
      sockets.get(id)!.socket[option](value as never);
      emit(id, "answered");
    },
    close(id: number): void {
      sockets.get(id)!.socket.close(() => emit(id, "answered"));
      sockets.delete(id);
    },
  } satisfies Commands;
}
