/** The client's end of a connection to a service in a confined process. */
import path from "node:path";
import type { Readable } from "node:stream";
import { packageRoot } from "../src/crystal/package-root.js";
import {
  drive,
  MemoryLimitError,
  BridgeClosedError,
  Reference,
  settle,
  TimeLimitError,
  UNUSED,
  type Value,
} from "../src/exchange/index.js";
import { ConfinedProcess, type Ending } from "../src/sandbox/confined-process.js";
import { limitMessage, type Policy } from "../src/sandbox/policy.js";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";
import { Link } from "./link.js";
import { methods, output } from "./schemas.js";

/** How long the guests' `at_exit` hooks may take. */
const EXIT_GRACE_MS = 200;

export interface ClientOptions {
  policy: Policy;
  flags: readonly string[];
  stdout(bytes: Uint8Array): void;
  stderr(bytes: Uint8Array): void;
  /** Told why the process ended, before the calls that were under way are. */
  onEnd(reason: Error): void;
}

function reasonFor({ limit, status, stderr }: Ending, { limits }: Policy): Error {
  if (limit) return new (limit === "time" ? TimeLimitError : MemoryLimitError)(limitMessage(limit, limits));
  return new BridgeClosedError(`the sandbox's process ended with status ${status}\n${stderr}`.trimEnd());
}

export class ConfinedClient {
  readonly link: Link;
  private readonly guest: ConfinedProcess;
  private readonly ended: Promise<void>;
  private isClosing = false;

  constructor(private readonly options: ClientOptions) {
    const command = [path.join(packageRoot, "dist/zoisite.cjs"), "serve", ...options.flags.flatMap((flag) => ["-D", flag])];
    this.guest = new ConfinedProcess(command, options.policy, "pipe", "pipe");
    const { stdin, stdout } = this.guest.child;
    this.link = new Link({
      side: "client",
      write: (line) => void stdin?.write(line),
      beforeSend: () => this.guest.hold(true),
      onExit: (exit) => options.onEnd(exit),
    });
    this.serveCallbacks();
    // A line without its end was cut off with the process, and is dropped.
    let partial = "";
    (stdout as Readable).setEncoding("utf8").on("data", (text: string) => {
      const lines = text.split("\n");
      lines[0] = partial + lines[0];
      partial = lines.pop() ?? "";
      for (const line of lines) this.link.connection.receiveLine(line);
      this.guest.hold(this.isClosing || this.link.connection.awaiting > 0);
    });
    this.ended = this.guest.ended.then((ending) => this.end(reasonFor(ending, options.policy)));
  }

  /** Resolves when the process is gone. One that is in the middle of a call is not waited for. */
  async close(): Promise<void> {
    this.isClosing = true;
    this.guest.hold(true);
    const timer = setTimeout(() => this.guest.child.kill("SIGKILL"), this.link.connection.awaiting > 0 ? 0 : EXIT_GRACE_MS);
    this.end(new BridgeClosedError("the sandbox is closed"));
    this.guest.child.stdin?.end();
    await this.ended;
    clearTimeout(timer);
  }

  private end(reason: Error): void {
    this.options.onEnd(reason);
    this.link.connection.end(reason);
    this.link.exported.clear();
  }

  private serveCallbacks(): void {
    const { link, options } = this;
    link.connection.serve("output", output, ({ stream, text, bytes }) => {
      try {
        options[stream](bytes === undefined ? Buffer.from(text) : Buffer.from(bytes, "base64"));
      } catch (error) {
        // The guest has gone on, so this cannot be raised where it printed.
        this.guest.child.kill("SIGKILL");
        this.end(error instanceof Error ? error : new Error(String(error)));
      }
    });
    link.connection.serve("call", methods.call.params, (params) => {
      const { receiver, method, args, keywords, block, result: wanted } = link.decodeCall(params);
      if (!(receiver instanceof Reference)) throw new ProtocolError(INVALID_PARAMS, "invalid params: receiver: expected a $peer");
      const encode = (value: Value): unknown => (wanted === UNUSED ? null : link.encode(value));
      const result = drive(settle(receiver.send(method, args, keywords, block, wanted)));
      return result instanceof Promise ? result.then(encode) : encode(result);
    });
  }
}
