/** JSON-RPC in both directions over lines of text. It knows messages, and nothing of what they mean. */
import { createJSONRPCErrorResponse, createJSONRPCRequest, createJSONRPCSuccessResponse, JSONRPCServer } from "json-rpc-2.0";
import type { JSONRPCID, JSONRPCRequest, JSONRPCResponse } from "json-rpc-2.0";
import type { z } from "zod";
import { didYouMean } from "../src/source/diagnostic.js";
import { INVALID_REQUEST, LIMIT, METHOD_NOT_FOUND, ProtocolError } from "./errors.js";
import { parseLine, serialize } from "./lines.js";
import * as schemas from "./schemas.js";

const LONGEST_METHOD_SHOWN = 100;
/** The shortest message takes a kilobyte to answer. */
const LARGEST_BATCH = 100_000;

export type Reply = { result?: unknown; error?: schemas.ErrorObject | null };

export interface ConnectionOptions {
  write(line: string): void;
  encodeError(error: unknown): schemas.ErrorObject;
  /** Called before a request or reply is written. */
  beforeSend(): void;
}

export function isReply(json: unknown): json is { id?: unknown } {
  return typeof json === "object" && json !== null && !("method" in json) && ("result" in json || "error" in json);
}

function isPlainRequest(json: unknown): json is JSONRPCRequest {
  const { jsonrpc, id, method, params } = (json ?? {}) as Partial<JSONRPCRequest>;
  return jsonrpc === "2.0" && Number.isSafeInteger(id) && typeof method === "string" && typeof params === "object";
}

function idOf(json: unknown): JSONRPCID {
  return schemas.messageId.safeParse((json as { id?: unknown } | null)?.id).data ?? null;
}

function success({ id }: JSONRPCRequest, result: unknown): JSONRPCResponse | null {
  return id === undefined ? null : createJSONRPCSuccessResponse(id, result);
}

export class Connection {
  private readonly server = new JSONRPCServer({ errorListener: () => {} });
  private readonly answers = new Map<string, (request: JSONRPCRequest) => unknown>();
  private readonly awaited = new Map<unknown, (reply: Reply | Error) => void>();
  private unsent = "";
  private nextId = 1;
  private openBatches = 0;
  private endedBy: Error | undefined;

  constructor(private readonly options: ConnectionOptions) {
    this.server.mapErrorToJSONRPCErrorResponse = (id, error) => this.errorResponse(id, error);
    this.server.handleMethodNotFound = ({ method }) => this.unknownMethod(method);
  }

  /** How many of our own requests have no reply yet. */
  get awaiting(): number {
    return this.awaited.size;
  }

  isAwaiting(id: number): boolean {
    return this.awaited.has(id);
  }

  /** Whether results are encoded but unsent, waiting for the rest of their batch. */
  get isHoldingReplies(): boolean {
    return this.openBatches > 0;
  }

  /** `answer` gives the JSON of the result, or a promise of it. */
  serve<P>(method: string, params: z.ZodType<P>, answer: (params: P, id: JSONRPCID | undefined) => unknown): void {
    const checkAndAnswer = ({ id, params: given }: JSONRPCRequest): unknown => {
      const isEmpty = given === undefined || given === null || (Array.isArray(given) && given.length === 0);
      return answer(schemas.checked(params, isEmpty ? {} : given, "params"), id);
    };
    this.answers.set(method, checkAndAnswer);
    this.server.addMethodAdvanced(method, async (request) => {
      const result = checkAndAnswer(request);
      return success(request, result instanceof Promise ? await result : result);
    });
  }

  /** `onReply` runs as the reply is read, before any later message can release a handle in it. */
  request(method: string, params: object, onReply: (reply: Reply | Error) => void): number {
    if (this.endedBy) throw this.endedBy;
    const id = this.nextId++;
    this.send(serialize(createJSONRPCRequest(id, method, params)));
    this.awaited.set(id, onReply);
    return id;
  }

  notify(method: string, params: object): void {
    this.options.write(serialize({ jsonrpc: "2.0", method, params }));
  }

  /** Saves a write, and the other side a waking. */
  notifyWithNext(method: string, params: object): void {
    this.unsent += serialize({ jsonrpc: "2.0", method, params });
  }

  /** Fails one request, and tells whether it was waiting. */
  fail(id: unknown, reason: Error): boolean {
    const onReply = this.awaited.get(id);
    this.awaited.delete(id);
    onReply?.(reason);
    return onReply !== undefined;
  }

  refuseRequests(reason: Error): void {
    this.endedBy ??= reason;
  }

  /** No reply can come any more: fails the requests that wait for one, and all later ones. */
  end(reason: Error): void {
    this.refuseRequests(reason);
    const waiting = [...this.awaited.values()].reverse();
    this.awaited.clear();
    for (const onReply of waiting) onReply(reason);
  }

  /** Takes a line, or the reason that one could not be read. `atOnce` is for a caller that blocks, so that no promise can settle. */
  receiveLine(line: string | ProtocolError, atOnce = false): void {
    let json: unknown;
    try {
      if (line instanceof ProtocolError) throw line;
      json = parseLine(line);
      if (Array.isArray(json) && json.length > LARGEST_BATCH)
        throw new ProtocolError(LIMIT, `a batch may hold ${LARGEST_BATCH} messages at most`);
    } catch (error) {
      return this.respond(this.errorResponse(null, error));
    }
    const batch = Array.isArray(json) && json.length > 0 ? (json as unknown[]) : undefined;
    if (atOnce) this.respond(batch ? batch.flatMap((message) => this.receiveAtOnce(message) ?? []) : this.receiveAtOnce(json));
    else if (batch) void this.receiveBatch(batch);
    else if (isPlainRequest(json) && this.answers.has(json.method)) this.answerDirectly(json);
    else void this.receive(json).then((response) => this.respond(response));
  }

  /** Most requests have their answer at once, and the library's chain of promises would cost more than they do. */
  private answerDirectly(request: JSONRPCRequest): void {
    let result: unknown;
    const fail = (error: unknown): void => this.respond(this.errorResponse(request.id!, error));
    try {
      result = this.answers.get(request.method)!(request);
    } catch (error) {
      return fail(error);
    }
    if (result instanceof Promise) void result.then((value) => this.respond(success(request, value)), fail);
    else this.respond(success(request, result));
  }

  /** The library would answer a batch of one with no array around it, and cannot take a reply in a batch. */
  private async receiveBatch(messages: unknown[]): Promise<void> {
    this.openBatches++;
    const responses = (await Promise.all(messages.map((message) => this.receive(message)))).filter((response) => response !== null);
    this.respond(responses);
    this.openBatches--;
  }

  private receive(json: unknown): PromiseLike<JSONRPCResponse | null> {
    if (isReply(json)) return Promise.resolve(this.receiveReply(json));
    try {
      return this.server.receive(schemas.checked(schemas.request, json, "request", INVALID_REQUEST));
    } catch (error) {
      return Promise.resolve(this.errorResponse(idOf(json), error));
    }
  }

  private receiveAtOnce(json: unknown): JSONRPCResponse | null {
    if (isReply(json)) return this.receiveReply(json);
    let request: JSONRPCRequest | undefined;
    try {
      request = schemas.checked(schemas.request, json, "request", INVALID_REQUEST);
      return success(request, (this.answers.get(request.method) ?? this.unknownMethod(request.method))(request));
    } catch (error) {
      return request && request.id === undefined ? null : this.errorResponse(idOf(json), error);
    }
  }

  private unknownMethod(method: string): never {
    const name = method.slice(0, LONGEST_METHOD_SHOWN);
    const hint = didYouMean(name, this.answers.keys());
    throw new ProtocolError(METHOD_NOT_FOUND, `unknown method ${JSON.stringify(name)}${hint ? `. ${hint}` : ""}`);
  }

  /** A reply that nobody awaits is dropped: answering it could start an endless exchange of errors. */
  private receiveReply(json: { id?: unknown }): null {
    const onReply = this.awaited.get(json.id);
    this.awaited.delete(json.id);
    const parsed = schemas.parse(schemas.response, json);
    onReply?.(parsed.success ? parsed.data : new ProtocolError(INVALID_REQUEST, `invalid reply: ${schemas.complaint(parsed.error)}`));
    return null;
  }

  private respond(response: JSONRPCResponse | JSONRPCResponse[] | null): void {
    if (response === null || (Array.isArray(response) && response.length === 0)) return;
    let line: string;
    try {
      line = serialize(response);
    } catch (error) {
      const replace = ({ id }: JSONRPCResponse): JSONRPCResponse => this.errorResponse(id, error);
      line = `${JSON.stringify(Array.isArray(response) ? response.map(replace) : replace(response))}\n`;
    }
    this.send(line);
  }

  private send(line: string): void {
    this.options.beforeSend();
    this.options.write(this.unsent + line);
    this.unsent = "";
  }

  private errorResponse(id: JSONRPCID, error: unknown): ReturnType<typeof createJSONRPCErrorResponse> {
    const { code, message, data } = this.options.encodeError(error);
    return createJSONRPCErrorResponse(id, code, message, data);
  }
}
