/** The client's end of a connection to a service in a confined process. */
import path from "node:path";
import type { Readable } from "node:stream";
import { packageFolder } from "../src/host/node/package-folder.js";
import { LONGEST_TIMEOUT_MS } from "../src/host/timers.js";
import {
  type Conversation,
  drive,
  GuestError,
  MemoryLimitError,
  BridgeClosedError,
  Reference,
  refusal,
  settle,
  TimeLimitError,
  UNUSED,
  type Value,
} from "../src/exchange/index.js";
import { ConfinedProcess, type Ending } from "../src/sandbox/confined-process.js";
import { limitMessage, type Policy } from "../src/sandbox/policy.js";
import { Callers } from "./callers.js";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";
import { Link } from "./link.js";
import type { RemoteCall } from "./remote-objects.js";
import { methods, output, runaway } from "./schemas.js";

/** How long the guests' `at_exit` hooks may take where there is no time limit, and how long the process may take to go besides. */
const [EXIT_HOOKS_MS, EXIT_MS] = [5000, 1000];

export interface ClientOptions {
  policy: Policy;
  flags: readonly string[];
  /** The version of the embedded Ruby, if not this process's. */
  ruby?: string;
  stdout(bytes: Uint8Array): void;
  stderr(bytes: Uint8Array): void;
  /** Told why the process ended, before the calls that were under way are. */
  onEnd(reason: Error): void;
}

function reasonFor({ limit, location, status, stderr }: Ending, { limits }: Policy): Error {
  if (limit) return new (limit === "time" ? TimeLimitError : MemoryLimitError)(limitMessage(limit, limits, location));
  return new BridgeClosedError(`the sandbox's process ended with status ${status}\n${stderr}`.trimEnd());
}

export class ConfinedClient {
  readonly link: Link;
  private readonly guest: ConfinedProcess;
  private readonly ended: Promise<void>;
  private readonly callers = new Callers();
  /** What callbacks have thrown. The host did not choose to hand these over. */
  private readonly thrown = new WeakSet<Reference>();
  private isClosing = false;
  /** Set once a call has been stopped alone. The process stays until those that overlapped it have ended. */
  limit: TimeLimitError | undefined;

  constructor(private readonly options: ClientOptions) {
    const command = [path.join(packageFolder(), "dist/zoisite.cjs"), "serve", ...options.flags.flatMap((flag) => ["-D", flag])];
    this.guest = new ConfinedProcess(command, options.policy, "pipe", "pipe", options.ruby);
    const { stdin, stdout } = this.guest.child;
    this.link = new Link({
      side: "client",
      write: (line) => void stdin?.write(line),
      beforeSend: () => this.guest.hold(true),
      requests: this.callers,
      onExit: (exit) => options.onEnd(exit),
    });
    this.link.bulk.regexes = "own";
    this.link.connection.notify("hello", { overlap: true, regexes: "own", runaways: true });
    this.serveCallbacks();
    this.serveRunaways();
    // A line without its end was cut off with the process, and is dropped.
    let partial = "";
    (stdout as Readable).setEncoding("utf8").on("data", (text: string) => {
      const lines = text.split("\n");
      lines[0] = partial + lines[0];
      partial = lines.pop() ?? "";
      for (const line of lines) this.link.connection.receiveLine(line);
      const isAwaited = this.link.connection.awaiting > 0;
      this.guest.hold(this.isClosing || isAwaited);
      if (this.limit && !isAwaited) this.guest.child.kill("SIGKILL");
    });
    this.ended = this.guest.ended.then((ending) => this.end(reasonFor(ending, options.policy), ending.culprit));
  }

  /** Resolves when the process is gone. One that is in the middle of a call is not waited for. */
  async close(): Promise<void> {
    this.isClosing = true;
    this.guest.hold(true);
    const grace = Math.min((this.options.policy.limits?.timeMs ?? EXIT_HOOKS_MS) + EXIT_MS, LONGEST_TIMEOUT_MS);
    const timer = setTimeout(() => this.guest.child.kill("SIGKILL"), this.link.connection.awaiting > 0 ? 0 : grace);
    this.end(new BridgeClosedError("the sandbox is closed"));
    this.guest.child.stdin?.end();
    await this.ended;
    clearTimeout(timer);
  }

  /** `culprit` is the request that ran out of time. The others only lose their sandbox. */
  private end(reason: Error, culprit?: unknown): void {
    const { connection } = this.link;
    const cause = this.limit ?? reason;
    this.options.onEnd(cause);
    const isBlamed = connection.fail(culprit, reason) || this.limit !== undefined;
    connection.end(isBlamed ? new BridgeClosedError(`the sandbox was closed during this call: ${cause.message}`, { cause }) : reason);
    this.link.exported.clear();
  }

  private serveRunaways(): void {
    const { connection } = this.link;
    connection.serve("overdue", runaway, () => connection.awaiting > 1);
    connection.serve("stopped", runaway, ({ id, location }) => {
      const limit = new TimeLimitError(limitMessage("time", this.options.policy.limits, location));
      this.limit ??= limit;
      connection.refuseRequests(new BridgeClosedError(`the sandbox is closed: ${limit.message}`, { cause: limit }));
      connection.fail(id, limit);
    });
  }

  private serveCallbacks(): void {
    const { link, options } = this;
    link.connection.serve("output", output, ({ stream, text, bytes, during }) => {
      try {
        this.callers.run(during, () => options[stream](bytes === undefined ? Buffer.from(text) : Buffer.from(bytes, "base64")));
      } catch (error) {
        // The guest has gone on, so this cannot be raised where it printed.
        this.guest.child.kill("SIGKILL");
        this.end(error instanceof Error ? error : new Error(String(error)));
      }
    });
    link.connection.serve("call", methods.call.params, (params) => {
      const call = link.decodeCall(params);
      const encode = (value: Value): unknown => (call.result === UNUSED ? null : link.encode(value));
      const result = this.callers.run(params.during, () => drive(this.answer(call)));
      return result instanceof Promise ? result.then(encode) : encode(result);
    });
  }

  /** Of an error that was thrown at it, a guest may read plain values such as `code`. It cannot follow `cause` or `request`. */
  private *answer({ receiver, method, args, keywords, block, result }: RemoteCall): Conversation {
    if (!(receiver instanceof Reference)) throw new ProtocolError(INVALID_PARAMS, "invalid params: receiver: expected a $peer");
    const wasThrown = this.thrown.has(receiver);
    const refuse = (): never => {
      throw refusal("NoMethodError", `'${method}' of a thrown ${receiver.className} is not offered to a sandboxed guest`, "javascript");
    };
    if (wasThrown && (keywords || block || (args.length > 0 && method !== "respond_to?" && method !== "=="))) refuse();
    try {
      const value = yield* settle(receiver.send(method, args, keywords, block, result));
      return wasThrown && typeof value === "object" && value !== null ? refuse() : value;
    } catch (error) {
      if (error instanceof GuestError && error.exception) this.thrown.add(error.exception);
      throw error;
    }
  }
}
