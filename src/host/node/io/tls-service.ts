/**
 * TLS on the I/O thread. Each session runs Node's TLS over a stream in memory, and answers a command once that has come to rest.
 * The program carries the encrypted bytes, so any IO can be the transport, at any point of its life.
 */
import type * as Net from "node:net";
import type * as Streams from "node:stream";
import type * as Tls from "node:tls";
import type { TlsProgress, TlsSettings } from "../../network.js";
import type { Commands, ServiceContext } from "./worker.js";

interface Session {
  transport: Streams.Duplex;
  socket?: Tls.TLSSocket;
  progress: TlsProgress;
  /** Counts whatever happens, to tell when nothing does. */
  activity: number;
  choose?(context: Tls.SecureContext | undefined): void;
}

export function tlsService({ load, emit }: ServiceContext) {
  const QUIET_TURNS = 3;
  const SETTINGS_KEPT = 32;
  const NEVER_MS = 2 ** 31 - 1;
  const tls = load("node:tls") as typeof Tls;
  const sessions = new Map<number, Session>();
  /** A server's events name no transport. But the program waits for each answer, so they are about the session that it asked last. */
  let latest: Session;

  const noProgress = (): TlsProgress => ({ plain: "", encrypted: "", hasEnded: false, failure: null, serverName: null, agreed: null });
  const note = (session: Session, progress: Partial<TlsProgress>): void => {
    Object.assign(session.progress, progress);
    session.activity++;
  };
  const fail = (session: Session, error: Error): void => note(session, { failure: (error as { reason?: string }).reason ?? error.message });

  /** Reading a list of authorities takes tens of milliseconds. */
  const cached = <Made>(make: (settings: TlsSettings) => Made) => {
    const made = new Map<string, Made>();
    return (settings: TlsSettings): Made => {
      const key = JSON.stringify(settings);
      if (!made.has(key)) made.set(key, make(settings));
      if (made.size > SETTINGS_KEPT) made.delete(made.keys().next().value!);
      return made.get(key)!;
    };
  };
  const optionsOf = ({ key, certificates, authorities, trustsDefaults, ciphers, options, protocol }: TlsSettings): Tls.TlsOptions => ({
    key: key ?? undefined,
    cert: certificates ?? undefined,
    ca: !trustsDefaults ? [authorities] : authorities === "" ? undefined : [...tls.rootCertificates, authorities],
    ciphers: ciphers ?? undefined,
    secureOptions: options,
    ALPNProtocols: protocol === null ? undefined : [protocol],
  });
  const contextFor = cached((settings) => tls.createSecureContext(optionsOf(settings)));
  const serverFor = cached((settings) => {
    const SNICallback = (serverName: string, done: (error: null, context?: Tls.SecureContext) => void): void => {
      latest.choose = (context) => done(null, context);
      note(latest, { serverName });
    };
    const options = {
      requestCert: settings.verifiesPeer,
      rejectUnauthorized: settings.requiresPeer,
      handshakeTimeout: NEVER_MS,
      SNICallback,
    };
    const server = tls.createServer({ ...optionsOf(settings), ...options }, (socket) => {
      const isForged = settings.verifiesPeer && !socket.authorized && socket.getPeerX509Certificate() !== undefined;
      if (isForged) fail(latest, new Error(`certificate verify failed: ${socket.authorizationError}`));
      else agree(latest, socket);
    });
    return server.on("tlsClientError", (error) => fail(latest, error));
  });

  function agree(session: Session, socket: Tls.TLSSocket): void {
    session.socket = socket;
    socket.on("data", (bytes: Buffer) => note(session, { plain: session.progress.plain + bytes.toString("latin1") }));
    socket.on("end", () => note(session, { hasEnded: true })).on("error", (error) => fail(session, error));
    const agreed = {
      cipher: socket.getCipher().name,
      version: socket.getProtocol() ?? "",
      protocol: socket.alpnProtocol || null,
      hostname: (socket as { servername?: string }).servername || null,
      certificate: socket.getPeerX509Certificate()?.raw.toString("latin1") ?? null,
    };
    note(session, { agreed });
  }

  function connect(session: Session, settings: TlsSettings, hostname: string | null): void {
    const socket = tls.connect({
      socket: session.transport,
      secureContext: contextFor(settings),
      ALPNProtocols: optionsOf(settings).ALPNProtocols,
      servername: hostname === null || (load("node:net") as typeof Net).isIP(hostname) ? undefined : hostname,
      rejectUnauthorized: settings.verifiesPeer,
      checkServerIdentity: (_, certificate) => (hostname === null ? undefined : tls.checkServerIdentity(hostname, certificate)),
    });
    socket.on("secureConnect", () => agree(session, socket));
    socket.on("error", (error) =>
      fail(session, socket.authorizationError ? new Error(`certificate verify failed: ${error.message}`) : error),
    );
  }

  function step(id: number, act: (session: Session) => void): void {
    const session = (latest = sessions.get(id)!);
    act(session);
    let [seen, quietTurns] = [session.activity, 0];
    const check = (): void => {
      [seen, quietTurns] = [session.activity, seen === session.activity ? quietTurns + 1 : 0];
      if (quietTurns < QUIET_TURNS) return void setImmediate(check);
      emit(id, "answered", session.progress);
      session.progress = noProgress();
    };
    setImmediate(check);
  }

  return {
    check(id: number, settings: TlsSettings): void {
      contextFor(settings);
      emit(id, "answered");
    },
    start(id: number, side: string, settings: TlsSettings, hostname: string | null): void {
      const transport = new (load("node:stream") as typeof Streams).Duplex({
        read() {},
        write(bytes: Buffer, _, done) {
          note(session, { encrypted: session.progress.encrypted + bytes.toString("latin1") });
          done();
        },
      });
      const session: Session = (latest = { transport, progress: noProgress(), activity: 0 });
      if (side === "client") connect(session, settings, hostname);
      else serverFor(settings).emit("connection", transport);
      sessions.set(id, session);
      emit(id, "answered");
    },
    receive: (id: number, encrypted: string) =>
      step(id, ({ transport }) => encrypted !== "" && transport.push(Buffer.from(encrypted, "latin1"))),
    send: (id: number, plain: string) => step(id, ({ socket }) => socket!.write(plain, "latin1")),
    choose: (id: number, settings: TlsSettings | null) => step(id, ({ choose }) => choose!(settings ? contextFor(settings) : undefined)),
    shutDown: (id: number) => step(id, ({ socket }) => socket?.end()),
    close(id: number): void {
      step(id, ({ socket, transport }) => (socket ?? transport).destroy());
      sessions.delete(id);
    },
  } satisfies Commands;
}
