/** The natives behind `OpenSSL::SSL`. */
import type { TlsProgress, TlsSession, TlsSettings } from "../../host/network.js";
import type { RuntimeContext } from "../context.js";
import { Fault } from "../fault.js";
import { bytesOf, fromBytes, fromText, toText, type Str } from "../strings.js";
import { networkOf } from "./network.js";

const textOrNull = (text: Str | null): string | null => (text === null ? null : toText(text));

export function tlsSettings(
  key: Str | null,
  certificates: Str | null,
  authorities: Str,
  trustsDefaults: boolean,
  verifiesPeer: boolean,
  requiresPeer: boolean,
  ciphers: Str | null,
  protocol: Str | null,
  options: number,
): TlsSettings {
  const texts = {
    key: textOrNull(key),
    certificates: textOrNull(certificates),
    ciphers: textOrNull(ciphers),
    protocol: textOrNull(protocol),
  };
  return { ...texts, authorities: toText(authorities), trustsDefaults, verifiesPeer, requiresPeer, options };
}

/** Gives what is wrong with them, if anything. */
export function tlsMistake(context: RuntimeContext, settings: TlsSettings): Str | null {
  const network = networkOf(context);
  try {
    network.checkTls(settings);
    return null;
  } catch (error) {
    return fromText((error as Error).message);
  }
}

function raising<Result>(call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw new Fault("OpenSSL::SSL::Error", (error as Error).message);
  }
}

/** A session, with all that its steps have brought and the library has yet to take. */
class Tls {
  private plain = "";
  private encrypted = "";
  hasEnded = false;
  failure: Str | null = null;
  serverName: Str | null = null;
  agreed: TlsProgress["agreed"] = null;

  constructor(readonly session: TlsSession) {}

  receive(encrypted: Str): void {
    this.add(() => this.session.receive(bytesOf(encrypted)));
  }

  send(plain: Str): void {
    this.add(() => this.session.send(bytesOf(plain)));
  }

  choose(settings: TlsSettings | null): void {
    this.add(() => this.session.choose(settings));
  }

  shutDown(): void {
    this.add(() => this.session.shutDown());
  }

  takePlain(): Str {
    const { plain } = this;
    this.plain = "";
    return fromBytes(plain);
  }

  takeEncrypted(): Str {
    const { encrypted } = this;
    this.encrypted = "";
    return fromBytes(encrypted);
  }

  agreedOn(term: keyof NonNullable<Tls["agreed"]>): Str | null {
    const value = this.agreed?.[term] ?? null;
    return value === null ? null : fromBytes(value);
  }

  private add(step: () => TlsProgress): void {
    const { plain, encrypted, hasEnded, failure, serverName, agreed } = raising(step);
    this.plain += plain;
    this.encrypted += encrypted;
    this.hasEnded ||= hasEnded;
    this.failure ??= failure === null ? null : fromText(failure);
    this.serverName = serverName === null ? null : fromText(serverName);
    this.agreed ??= agreed;
  }
}

/** A program may drop a socket without closing it. */
const dropped = new FinalizationRegistry((session: TlsSession) => session.close());

export function startTls(context: RuntimeContext, side: "client" | "server", settings: TlsSettings, hostname: Str | null): Tls {
  const network = networkOf(context);
  const tls = new Tls(raising(() => network.startTls(side, settings, textOrNull(hostname))));
  dropped.register(tls, tls.session);
  return tls;
}
