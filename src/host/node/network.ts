/** One program's Network on Node, served by the I/O thread. */
import path from "node:path";
import { errorFor } from "../errors.js";
import type {
  Address,
  BindOptions,
  Closable,
  Connection,
  Datagram,
  DatagramSocket,
  Listening,
  Network,
  Recipient,
  TlsProgress,
  TlsSession,
  TlsSettings,
} from "../network.js";
import { datagramService } from "./io/datagram-service.js";
import { Remote } from "./io/remote.js";
import { type ConnectionTicket, socketService } from "./io/socket-service.js";
import { streamService } from "./io/stream-service.js";
import { ThreadStream } from "./io/stream.js";
import { tlsService } from "./io/tls-service.js";
import { nodeLoop } from "./loop.js";

const LONGEST_SOCKET_PATH = 107;
/** For a fiber that still waits when its program ends, and would otherwise keep the loop busy. */
const CLOSED = { code: "EBADF", message: "Closed stream" };

/** Node cuts a long path short in silence. From its own working directory, the path may fit. */
function fitted(address: Address): Address {
  if (address.port >= 0) return address;
  const host = [address.host, path.relative(process.cwd(), address.host)].find((each) => Buffer.byteLength(each) <= LONGEST_SOCKET_PATH);
  if (host === undefined) throw errorFor({ code: "ENAMETOOLONG", message: address.host });
  return { host, port: -1 };
}

export class NodeNetwork implements Network {
  private readonly open = new Set<Closable>();

  lookUp(name: string, family: number, addresses: Recipient<string[]>): void {
    this.socket().askLater("lookUp", [name, family], {
      answered: (found) => addresses.put(found),
      failed: (failure) => addresses.fail(failure),
    });
  }

  connect(remote: Address, local: Address | null, connection: Recipient<Connection>): Closable {
    const target = fitted(remote);
    const attempt = this.socket();
    attempt.askLater("connect", [target, local], {
      answered: (ticket) => connection.put(this.connectionOf(ticket)),
      failed: (failure) => connection.fail(failure),
    });
    return { close: () => attempt.tell("stopConnecting", []) };
  }

  listen(address: Address, options: BindOptions, connections: Recipient<Connection>): Listening {
    const place = fitted(address);
    const server = this.socket({
      arrived: (ticket) => connections.put(this.connectionOf(ticket)),
      failed: (failure) => connections.fail(failure),
    });
    const local = server.open("listen", [place, options]) as Address;
    return this.keep({ local }, server, () => {
      server.ask("stopListening", []);
      connections.fail(CLOSED);
    });
  }

  bindDatagrams(address: Address, options: BindOptions, datagrams: Recipient<Datagram>): DatagramSocket {
    const socket = new Remote(nodeLoop.thread, datagramService, {
      arrived: (datagram) => datagrams.put(datagram),
      failed: (failure) => datagrams.fail(failure),
    });
    const bound: Omit<DatagramSocket, "close"> = {
      local: socket.open("bind", [address, options]) as Address,
      connect: (remote) => socket.ask("connect", [remote]) as Address,
      send: (bytes, to) => void socket.ask("send", [bytes, to]),
      setOption: (option, value) => void socket.ask("setOption", [option, value]),
    };
    return this.keep(bound, socket, () => {
      socket.ask("close", []);
      datagrams.fail(CLOSED);
    });
  }

  checkTls(settings: TlsSettings): void {
    const checker = new Remote(nodeLoop.thread, tlsService);
    checker.open("check", [settings]);
    checker.forget();
  }

  startTls(side: "client" | "server", settings: TlsSettings, hostname: string | null): TlsSession {
    const remote = new Remote(nodeLoop.thread, tlsService);
    remote.open("start", [side, settings, hostname]);
    const session: Omit<TlsSession, "close"> = {
      receive: (encrypted) => remote.ask("receive", [encrypted]) as TlsProgress,
      send: (plain) => remote.ask("send", [plain]) as TlsProgress,
      choose: (chosen) => remote.ask("choose", [chosen]) as TlsProgress,
      shutDown: () => remote.ask("shutDown", []) as TlsProgress,
    };
    return this.keep(session, remote, () => remote.ask("close", []));
  }

  closeAll(): void {
    for (const each of this.open) each.close();
  }

  private socket(events?: ConstructorParameters<typeof Remote>[2]): Remote<ReturnType<typeof socketService>> {
    nodeLoop.thread.install(streamService);
    return new Remote(nodeLoop.thread, socketService, events);
  }

  private connectionOf(ticket: ConnectionTicket): Connection {
    return { stream: new ThreadStream(nodeLoop.thread, ticket, this.open), local: ticket.local, remote: ticket.remote };
  }

  /** Gives it a `close` that works once, and that `closeAll` calls. */
  private keep<Opened extends object>(opened: Opened, remote: { forget(): void }, close: () => void): Opened & Closable {
    const kept: Opened & Closable = {
      ...opened,
      close: () => {
        if (!this.open.delete(kept)) return;
        close();
        remote.forget();
      },
    };
    this.open.add(kept);
    return kept;
  }
}
