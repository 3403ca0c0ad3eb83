/**
 * Sockets, name look-up and TLS. A method that can answer at once does, and throws an Error with a `code` if it fails.
 * The others are given a Recipient, which is called from the loop.
 */
import type { Failure } from "./errors.js";
import type { Stream } from "./stream.js";

export interface Recipient<Item> {
  put(item: Item): void;
  fail(failure: Failure): void;
}

export interface Closable {
  close(): void;
}

/** An IP address with its port, or an absolute path with the port -1. */
export interface Address {
  readonly host: string;
  readonly port: number;
}

export interface Connection {
  readonly stream: Stream;
  /** Both are empty for a Unix socket. */
  readonly local: Address;
  readonly remote: Address;
}

export interface BindOptions {
  readonly backlog: number;
  readonly reuseAddress: boolean;
  readonly reusePort: boolean;
  readonly ipv6Only: boolean;
}

export interface Listening extends Closable {
  readonly local: Address;
}

export interface Datagram {
  readonly bytes: string;
  readonly from: Address;
}

export type DatagramOption =
  | "setBroadcast"
  | "setMulticastLoopback"
  | "setMulticastTTL"
  | "setMulticastInterface"
  | "addMembership"
  | "dropMembership"
  | "setRecvBufferSize"
  | "setSendBufferSize";

export interface DatagramSocket extends Listening {
  /** Gives the local address, which connecting narrows. */
  connect(remote: Address): Address;
  send(bytes: string, to: Address | null): void;
  setOption(option: DatagramOption, value: string | number | boolean): void;
}

/** Certificates and keys are PEM text. */
export interface TlsSettings {
  readonly key: string | null;
  readonly certificates: string | null;
  readonly authorities: string;
  /** Whether the platform's own authorities are trusted too. */
  readonly trustsDefaults: boolean;
  readonly verifiesPeer: boolean;
  readonly requiresPeer: boolean;
  readonly ciphers: string | null;
  readonly protocol: string | null;
  /** OpenSSL's option bits. */
  readonly options: number;
}

/** What a step of a TlsSession brought. Strings hold bytes. */
export interface TlsProgress {
  plain: string;
  encrypted: string;
  hasEnded: boolean;
  failure: string | null;
  /** A name that the client has asked for. The handshake goes on at `choose`. */
  serverName: string | null;
  /** Given once, as the handshake ends. The certificate is DER. */
  agreed: { cipher: string; version: string; protocol: string | null; hostname: string | null; certificate: string | null } | null;
}

/** TLS with no transport of its own: its user carries the encrypted bytes. */
export interface TlsSession extends Closable {
  /** With no bytes, this only collects progress. */
  receive(encrypted: string): TlsProgress;
  send(plain: string): TlsProgress;
  /** Null keeps the session's own settings. */
  choose(settings: TlsSettings | null): TlsProgress;
  shutDown(): TlsProgress;
}

export interface Network {
  /** `family` is 4, 6, or 0 for both. */
  lookUp(name: string, family: number, addresses: Recipient<string[]>): void;
  /** Closing gives up the attempt. */
  connect(remote: Address, local: Address | null, connection: Recipient<Connection>): Closable;
  listen(local: Address, options: BindOptions, connections: Recipient<Connection>): Listening;
  bindDatagrams(local: Address, options: BindOptions, datagrams: Recipient<Datagram>): DatagramSocket;
  /** Throws if a key, a certificate or a list of ciphers cannot be used. */
  checkTls(settings: TlsSettings): void;
  /** A client checks the certificate against `hostname`, if there is one. */
  startTls(side: "client" | "server", settings: TlsSettings, hostname: string | null): TlsSession;
  /** Closes whatever the program has left open. */
  closeAll(): void;
}
