/** The natives behind `Socket`. One that fails at once gives null or false, and leaves the cause in `Errno.value`. */
import type {
  Address,
  BindOptions,
  Closable,
  Connection,
  Datagram,
  DatagramOption,
  DatagramSocket,
  Listening,
  Network,
} from "../../host/network.js";
import type { RuntimeContext } from "../context.js";
import { Fault } from "../fault.js";
import { bytesOf, fromBytes, toText, type Str } from "../strings.js";
import { attempt } from "./errno.js";
import { absolute } from "./files.js";
import { StreamDescriptor } from "./stream-descriptor.js";
import { Inbox } from "./inbox.js";

/** As the system drops datagrams that nobody reads. */
const MOST_UNREAD_DATAGRAMS = 4096;

export function networkOf({ host }: RuntimeContext): Network {
  if (!host.network) throw new Fault("IO::Error", "The network is not available here: a sandbox or a web page has no sockets");
  return host.network;
}

export function unconnected(context: RuntimeContext): StreamDescriptor {
  networkOf(context);
  return new StreamDescriptor("both");
}

export const address = (host: Str, port: number): Address => ({ host: toText(host), port });

export const pathAddress = (context: RuntimeContext, path: Str): Address => ({ host: absolute(context, path), port: -1 });

export const bindOptions = (backlog: number, reuseAddress: boolean, reusePort: boolean, ipv6Only: boolean): BindOptions => ({
  backlog,
  reuseAddress,
  reusePort,
  ipv6Only,
});

const connections = (): Inbox<Connection> => new Inbox<Connection>(Infinity, ({ stream }) => stream.close(false));

export function lookUp(context: RuntimeContext, name: Str, family: number): Inbox<string[]> {
  const inbox = new Inbox<string[]>();
  networkOf(context).lookUp(toText(name), family, inbox);
  return inbox;
}

/** Something of the host's, with what it has delivered. */
class Opened<Item, Own extends Closable> {
  constructor(
    readonly inbox: Inbox<Item>,
    readonly own: Own,
  ) {}

  close(): void {
    this.inbox.close();
    this.own.close();
  }
}

function open<Item, Own extends Closable>(
  context: RuntimeContext,
  inbox: Inbox<Item>,
  start: (network: Network) => Own,
): Opened<Item, Own> | null {
  return attempt(context, () => new Opened(inbox, start(networkOf(context))));
}

export function connect(context: RuntimeContext, remote: Address, local: Address | null): Opened<Connection, Closable> | null {
  const inbox = connections();
  return open(context, inbox, (network) => network.connect(remote, local, inbox));
}

export function listen(context: RuntimeContext, local: Address, options: BindOptions): Opened<Connection, Listening> | null {
  const inbox = connections();
  return open(context, inbox, (network) => network.listen(local, options, inbox));
}

type Datagrams = Opened<Datagram, DatagramSocket>;

export function bindDatagrams(context: RuntimeContext, local: Address, options: BindOptions): Datagrams | null {
  const inbox = new Inbox<Datagram>(MOST_UNREAD_DATAGRAMS);
  return open(context, inbox, (network) => network.bindDatagrams(local, options, inbox));
}

export const connectDatagrams = (context: RuntimeContext, { own }: Datagrams, remote: Address): Address | null =>
  attempt(context, () => own.connect(remote));

export const sendDatagram = (context: RuntimeContext, { own }: Datagrams, bytes: Str, to: Address | null): boolean =>
  attempt(context, () => own.send(bytesOf(bytes), to)) !== null;

export function setDatagramOption(
  context: RuntimeContext,
  { own }: Datagrams,
  option: DatagramOption,
  value: string | number | boolean,
): boolean {
  return attempt(context, () => own.setOption(option, value)) !== null;
}

export const bytesOfDatagram = ({ bytes }: Datagram): Str => fromBytes(bytes);
