/**
 * Joins the exchange to a connection: objects become counted handles, and calls on the other side's
 * objects become requests. Server and client differ only in which tag names whose objects.
 */
import type { JSONRPCID } from "json-rpc-2.0";
import {
  AwaitPromise,
  BY_REFERENCE,
  type Conversation,
  GuestExit,
  HandleTable,
  likenessOf,
  type Outcome,
  Reference,
  TypeReference,
  UNUSED,
  type Value,
} from "../src/exchange/index.js";
import { Interrupt } from "../src/exchange/interruption.js";
import { Attachments } from "./attachments.js";
import { BulkForms } from "./bulk.js";
import { decodeValue, encodeValue, type HandleTag } from "./codec.js";
import { Connection, type Reply } from "./connection.js";
import { decodeError, encodeError } from "./error-codec.js";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";
import { type Remote, type RemoteCall, RemoteObjects, RemoteReference } from "./remote-objects.js";
import { checked, type ErrorObject, methods, type Params, tagged } from "./schemas.js";
import type { TypeNames } from "./type-names.js";

/** How many errors are remembered in case a callback hands one back. */
const ERRORS_KEPT = 64;

export interface LinkOptions {
  side: "server" | "client";
  write(line: string): void;
  beforeSend?(): void;
  /** Told of each request as it is sent, and again once it is settled. */
  requests?: { remember(id: number): void; forget(id: number): void };
  /** The other side has said that it is exiting. */
  onExit?(exit: GuestExit): void;
  /** Reads on until the request with this id is settled. New requests are served meanwhile, or else kept for later. */
  awaitReply?: (id: number, serving: boolean) => void;
}

export class Link implements Remote {
  readonly connection: Connection;
  readonly exported = new HandleTable<Reference>();
  readonly imported = new RemoteObjects(this);
  /** Set once the client has asked for types by name. */
  typeNames: TypeNames | undefined;
  /** What else the client has asked for in `hello`. */
  readonly features = { overlap: false, scopes: false, runaways: false };
  readonly bulk = new BulkForms();
  readonly attachments: Attachments;
  /** The client's request that is being worked on, if the client wants to be told. */
  during: JSONRPCID | undefined = undefined;

  private readonly ownTag: "$ref" | "$peer";
  private readonly sentErrors = new Map<unknown, unknown>();
  private nextToken = 1;
  /** The handles counted for the message being encoded, to take back if it cannot be sent. */
  private retained: number[] = [];

  constructor(private readonly options: LinkOptions) {
    this.ownTag = options.side === "server" ? "$ref" : "$peer";
    this.attachments = new Attachments(options.write);
    this.connection = new Connection({
      write: options.write,
      encodeError: (error) => this.encodeFailure(error),
      beforeSend: () => {
        options.beforeSend?.();
        this.attachments.spool?.shrink();
        if (!this.connection.isHoldingReplies) this.sendReleases();
      },
    });
    this.connection.serve("release", methods.release.params, ({ refs }) => {
      for (const [id, count] of refs) this.exported.release(id, count);
    });
  }

  readonly decode = (json: unknown): Value => decodeValue(json, this.decodeHandle, this.bulk);

  /** All or nothing: if the value cannot be encoded, no count has changed. */
  readonly encode = (value: Value): unknown => this.undoable(() => encodeValue(value, this.encodeReference, this.bulk));

  decodeCall({ receiver, method, args = [], kwargs = {}, block, result }: Params<"call">): RemoteCall {
    const keywords = Object.entries(kwargs).map(([name, json]): [string, Value] => [name, this.decode(json)]);
    return {
      receiver: this.decode(receiver),
      method,
      args: args.map(this.decode),
      keywords: keywords.length > 0 ? new Map(keywords) : undefined,
      block: block === undefined || block === null ? undefined : this.decodeCallable(block, "block"),
      result: result === "unused" ? UNUSED : undefined,
    };
  }

  decodeCallable(json: unknown, what: string): Reference {
    const isPeer = typeof json === "object" && json !== null && "$peer" in json;
    const callable = this.decode(isPeer ? { kind: "callable", ...json } : json);
    if (callable instanceof Reference) return callable;
    throw new ProtocolError(INVALID_PARAMS, `invalid params: ${what}: expected a $peer or a $ref`);
  }

  call(call: RemoteCall): Outcome {
    const encode = (value: Value): unknown => encodeValue(value, this.encodeReference, this.bulk);
    const { during } = this;
    return this.ask("call", () => ({
      receiver: encode(call.receiver),
      method: call.method,
      args: call.args.map(encode),
      kwargs: call.keywords && Object.fromEntries(Array.from(call.keywords, ([name, value]) => [name, encode(value)])),
      block: call.block && encode(call.block),
      result: call.result === UNUSED ? "unused" : call.result === BY_REFERENCE ? "reference" : undefined,
      offered: call.offered,
      scope: call.scope !== undefined && this.features.scopes ? encode(call.scope) : undefined,
      during,
    }));
  }

  /** Calls a block once for each list of arguments. */
  callEach(block: Reference, yields: Value[][]): Conversation {
    const { during } = this;
    const spread = yields.some((args) => args.length !== 1);
    return this.ask("call", () => ({
      receiver: this.encodeReference(block),
      method: "call",
      yields: encodeValue(spread ? yields : yields.map(([only]) => only), this.encodeReference, this.bulk),
      spread,
      result: "unused",
      during,
    }));
  }

  /** Sends a request and steps aside until its result, a value, has come. Code that cannot step aside blocks instead. */
  *ask(method: string, params: () => object): Conversation {
    let id: number | undefined;
    // Nothing is sent until the driver has chosen how to wait.
    const reply: PromiseLike<Value> = {
      then: (onValue, onError) =>
        new Promise<Value>((resolve, reject) => (id = this.send(method, params, resolve, reject))).then(onValue, onError),
    };
    try {
      return (yield new AwaitPromise(reply, () => this.askBlocking(method, () => ({ ...params(), blocking: true }), true))) as Value;
    } catch (error) {
      const isUnderWay = id !== undefined && this.connection.isAwaiting(id);
      if (error instanceof Interrupt && isUnderWay && this.options.side === "client") this.connection.notify("cancel", { id });
      throw error;
    }
  }

  copy(reference: RemoteReference): Value {
    return this.askBlocking("copy", () => ({ receiver: this.encodeReference(reference), during: this.during }), false);
  }

  /** Making it may run any of the owner's code, so other requests are served meanwhile. */
  askLikeness(reference: RemoteReference, offered: boolean): Value {
    const params = { like: true, offered: offered || undefined, during: this.during };
    return this.askBlocking("copy", () => ({ receiver: this.encodeReference(reference), ...params }), true);
  }

  private sendReleases(): void {
    const refs = this.imported.takeReleases();
    if (refs) this.connection.notifyWithNext("release", { refs });
  }

  private send(method: string, params: () => object, resolve: (value: Value) => void, reject: (error: unknown) => void): number {
    const { requests } = this.options;
    const onReply = (reply: Reply | Error): void => {
      requests?.forget(id);
      this.settle(reply, resolve, reject);
    };
    const id = this.undoable(() => this.connection.request(method, params(), onReply));
    requests?.remember(id);
    return id;
  }

  private askBlocking(method: string, params: () => object, serving: boolean): Value {
    const { awaitReply } = this.options;
    if (!awaitReply) throw new TypeError(`a ${method} request cannot be answered synchronously here`);
    const outcome: { value?: Value; error?: unknown } = {};
    const id = this.send(
      method,
      params,
      (value) => (outcome.value = value),
      (error) => (outcome.error = error),
    );
    awaitReply(id, serving);
    if (outcome.value === undefined) throw outcome.error;
    return outcome.value;
  }

  private settle(reply: Reply | Error, resolve: (value: Value) => void, reject: (error: unknown) => void): void {
    try {
      if (reply instanceof Error) throw reply;
      if (reply.error) throw this.decodeFailure(reply.error);
      resolve(this.decode(reply.result));
    } catch (error) {
      if (error instanceof GuestExit) this.options.onExit?.(error);
      reject(error);
    }
    if (this.connection.awaiting === 0) this.sentErrors.clear();
  }

  private undoable<T>(encode: () => T): T {
    this.retained = [];
    try {
      return encode();
    } catch (error) {
      for (const id of this.retained) this.exported.release(id);
      throw error;
    }
  }

  private readonly encodeReference = (reference: Reference): unknown => {
    if (this.isImported(reference)) return { [this.ownTag === "$ref" ? "$peer" : "$ref"]: reference.id };
    if (this.typeNames && reference instanceof TypeReference) return { $type: this.typeNames.nameOf(reference) };
    const type = this.typeNames && reference.type && this.typeNames.nameOf(reference.type);
    const id = this.exported.retain(reference);
    this.retained.push(id);
    const kind = reference.kind === "callable" || reference.kind === "type" ? reference.kind : undefined;
    const language = this.ownTag === "$ref" && reference.language === "ruby" ? "ruby" : undefined;
    const iterable = (this.ownTag === "$peer" && reference.isIterable) || undefined;
    return { [this.ownTag]: id, class: reference.className, type, kind, language, iterable };
  };

  private readonly decodeHandle = (tag: HandleTag, json: unknown): Reference => {
    if (tag === "$type") {
      if (!this.typeNames) throw new ProtocolError(INVALID_PARAMS, "$type needs a hello with types: true");
      return this.typeNames.get(checked(tagged.$type, json, tag).$type);
    }
    const details = tag === "$ref" ? checked(tagged.$ref, json, tag) : checked(tagged.$peer, json, tag);
    const id = "$ref" in details ? details.$ref : details.$peer;
    if (tag === this.ownTag) return this.exported.get(id);
    const { kind = "object", class: className = kind === "callable" ? "Proc" : "Object" } = details;
    // A client's objects count as Ruby's, whatever it is written in.
    const language = tag === "$peer" || details.language === "ruby" ? "ruby" : "crystal";
    const reference = this.imported.arrive(id, { className, kind, language, isIterable: "iterable" in details && details.iterable });
    const like = "like" in details ? details.like : undefined;
    reference.like = like === true || like === undefined ? like : likenessOf(this.decode(like));
    return reference;
  };

  private isImported(reference: Reference): reference is RemoteReference {
    return reference instanceof RemoteReference && reference.owner === this.imported;
  }

  /**
   * A client's exception object travels as a handle. The server's does not, or every client would have to
   * release errors; while a callback is out, a token lets it hand back the very same error instead. A client that
   * numbers its programs has classes for their exceptions, and gets handles to those.
   */
  private encodeFailure(error: unknown): ErrorObject {
    const isServer = this.options.side === "server";
    const travels = (exception: Reference): boolean =>
      !isServer || this.isImported(exception) || Boolean(this.typeNames?.programs && exception.type?.traits?.rubyClass);
    const encoded = encodeError(error, (exception) => (travels(exception) ? this.encode(exception) : undefined));
    if (!isServer || this.connection.awaiting === 0 || error instanceof ProtocolError) return encoded;
    const token = this.nextToken++;
    this.sentErrors.set(token, error).delete(token - ERRORS_KEPT);
    return { ...encoded, data: { ...encoded.data, token } };
  }

  private decodeFailure(error: ErrorObject): unknown {
    const decoded = decodeError(error, this.decode);
    return this.sentErrors.get((error.data as { token?: unknown } | null | undefined)?.token) ?? decoded;
  }
}
