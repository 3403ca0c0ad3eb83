/** Looks up names, connects and listens, on the I/O thread. It needs the stream service. */
import type * as Dns from "node:dns";
import type * as Net from "node:net";
import type { Address, BindOptions } from "../../network.js";
import type { Adopt, StreamTicket } from "./stream-service.js";
import type { Commands, ServiceContext } from "./worker.js";

export interface ConnectionTicket extends StreamTicket {
  local: Address;
  remote: Address;
}

export function socketService({ load, emit, shared }: ServiceContext) {
  const net = load("node:net") as typeof Net;
  const connecting = new Map<number, Net.Socket>();
  /** Listeners that ask to reuse a port take turns at one server, since Node 20 cannot ask that of the system. */
  const servers = new Map<number, { server: Net.Server; listeners: number[]; reusePort: boolean }>();

  const ticketFor = (socket: Net.Socket): ConnectionTicket => ({
    local: { host: socket.localAddress ?? "", port: socket.localPort ?? -1 },
    remote: { host: socket.remoteAddress ?? "", port: socket.remotePort ?? -1 },
    ...(shared.adopt as Adopt)(socket),
  });
  const addressOf = (server: Net.Server): Address => {
    const address = server.address()!;
    return typeof address === "string" ? { host: address, port: -1 } : { host: address.address, port: address.port };
  };

  return {
    lookUp(id: number, name: string, family: number): void {
      (load("node:dns") as typeof Dns).lookup(name, { family, all: true, verbatim: true }, (error, found) =>
        emit(id, error ? "failed" : "answered", error ?? found.map(({ address }) => address)),
      );
    },
    connect(id: number, { host, port }: Address, local: Address | null): void {
      const target = port < 0 ? { path: host } : { host, port, localAddress: local?.host, localPort: local?.port };
      const socket = net.connect({ ...target, allowHalfOpen: true }, () => {
        if (connecting.delete(id)) emit(id, "answered", ticketFor(socket));
      });
      connecting.set(id, socket);
      socket.on("error", (error) => connecting.delete(id) && emit(id, "failed", error));
    },
    stopConnecting(id: number): void {
      connecting.get(id)?.destroy();
      if (connecting.delete(id)) emit(id, "failed", { code: "ECANCELED", message: "given up" });
    },
    listen(id: number, { host, port }: Address, { backlog, reusePort, ipv6Only }: BindOptions): void {
      for (const known of reusePort ? servers.values() : []) {
        const address = addressOf(known.server);
        if (!known.reusePort || address.host !== host || address.port !== port) continue;
        servers.set(id, known);
        known.listeners.push(id);
        return emit(id, "answered", address);
      }
      const listeners = [id];
      const server = net.createServer({ allowHalfOpen: true }, (socket) => {
        listeners.push(listeners.shift()!);
        emit(listeners[0], "arrived", ticketFor(socket));
      });
      server.on("error", (error) => emit(listeners[0], "failed", error));
      const place = port < 0 ? { path: host } : { host, port, ipv6Only, reusePort: reusePort && process.platform === "linux" };
      server.listen({ ...place, backlog }, () => {
        servers.set(id, { server, listeners, reusePort });
        emit(id, "answered", addressOf(server));
      });
    },
    stopListening(id: number): void {
      const { server, listeners } = servers.get(id)!;
      servers.delete(id);
      listeners.splice(listeners.indexOf(id), 1);
      if (listeners.length === 0) server.close();
      emit(id, "answered");
    },
  } satisfies Commands;
}
