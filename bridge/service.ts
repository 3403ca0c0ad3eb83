/** The server: reads a line, lets everything that it set in motion come to rest, and reads the next. */
import type { JSONRPCID } from "json-rpc-2.0";
import type { z } from "zod";
import { descriptorInput, descriptorSink } from "../src/host/node/streams.js";
import { drive, driveBlocking, GuestExit, isConversation, type Outcome, BridgeClosedError, stepwise } from "../src/exchange/index.js";
import { Interruption } from "../src/exchange/interruption.js";
import type { Policy } from "../src/sandbox/policy.js";
import { surroundings } from "../src/sandbox/surroundings.js";
import type { LoneStop, TimedCall, Watchdog } from "../src/sandbox/watchdog.js";
import { Workspace } from "../src/guests/workspace.js";
import type { EventLoop } from "../src/host/loop.js";
import { isReply } from "./connection.js";
import { readFields } from "./error-fields.js";
import type { ProtocolError } from "./errors.js";
import { LineReader } from "./line-reader.js";
import { parseLine } from "./lines.js";
import { Link } from "./link.js";
import { handlers } from "./methods.js";
import { outputSink } from "./output.js";
import { type MethodName, methods } from "./schemas.js";

const LINES_PER_LOOP_TURN = 64;
/** A call that only another call could wake is deadlocked once the client has been silent for this long. */
const SILENCE_BEFORE_DEADLOCK_MS = 3000;
const CHECK_FOR_DEADLOCK_AT_END_MS = 10;

export interface ServiceOptions {
  /** Crystal and Ruby files to load first. */
  libraries?: readonly string[];
  /** Compile-time flags, as `-D` gives them. */
  flags?: readonly string[];
  policy?: Policy;
}

function replyId(line: string | ProtocolError): unknown {
  try {
    const json = typeof line === "string" && parseLine(line);
    return isReply(json) ? json.id : undefined;
  } catch {
    return undefined;
  }
}

export class Service {
  private readonly link: Link;
  private readonly workspace: Workspace;
  private readonly reader: LineReader;
  /** Lines that were read past while a guest was blocked on one particular reply. */
  private readonly backlog: (string | ProtocolError)[] = [];
  private readonly loop: EventLoop;
  private readonly isInputReady: (wake: () => void) => boolean;
  private blocked = 0;
  private readonly waitingCalls = new Set<Promise<unknown>>();
  /** For the requests that wait, by id. */
  private readonly interruptions = new Map<JSONRPCID | undefined, Interruption>();
  private guestHasExited = false;
  /** Has `serveLines` look for input again, if it has stepped aside. */
  private resumeReading = (): void => {};
  private exitStatus: number | undefined;

  constructor(
    private readonly options: ServiceOptions,
    private readonly watchdog?: Watchdog,
  ) {
    const stdout = descriptorSink(1, () => process.exit(0));
    const write = (line: string): void => stdout.write(Buffer.from(line));
    this.link = new Link({
      side: "server",
      write,
      awaitReply: (id, serving) => this.awaitReply(id, serving),
      beforeSend: () => this.workspace.flush(),
    });
    const { connection } = this.link;
    const outputs = { stdout: outputSink("stdout", this.link), stderr: outputSink("stderr", this.link) };
    const around = surroundings({ ...outputs, stdin: null }, options.policy);
    const stdin = descriptorInput(0, around.host.stdout);
    this.reader = new LineReader((into) => stdin.read(into));
    this.loop = around.host.loop;
    this.isInputReady = (wake) => stdin.isReady(wake);
    this.workspace = new Workspace(around, options.flags);
    const controls = {
      shutDown: () => (this.exitStatus = 0),
      cancel: (id: JSONRPCID) => this.interruptions.get(id)?.interrupt(),
      giveUp: () => this.loop.giveUp(),
    };
    for (const [name, handler] of Object.entries(handlers(this.workspace, this.link, controls))) {
      const answer = handler as (params: unknown) => unknown;
      connection.serve(name, methods[name as MethodName].params as z.ZodType, (params, id) => this.guarded(() => answer(params), id));
    }
  }

  /** Gives the exit status. Throws what loading the first libraries throws. */
  async run(): Promise<number> {
    try {
      await this.guarded(() => this.workspace.loadFiles(this.options.libraries ?? []));
      await new Promise<void>((resolve) => this.serveLines(resolve));
      this.hangUp();
      await this.finishWaitingCalls();
      await new Promise(setImmediate);
      await this.guarded(() => this.workspace.finish());
    } catch (error) {
      if (!(error instanceof GuestExit)) throw error;
    } finally {
      this.workspace.flush();
    }
    return this.exitStatus ?? 0;
  }

  private serveLines(done: () => void): void {
    const settled = Promise.resolve();
    let served = 0;
    const { loop } = this;
    const wake = (): void => this.resumeReading();
    // A blocking read is the quickest, but would stop whatever is waiting on the loop.
    const mayRead = (): boolean => !(loop.isBusy || loop.isAwaited || this.watchdog?.needsEventLoop) || this.isInputReady(wake);
    const step = (): void => {
      const line = this.exitStatus === undefined ? (this.backlog.shift() ?? this.reader.next(mayRead)) : undefined;
      if (line === null) return this.awaitInput(step);
      if (line === undefined) return done();
      this.link.connection.receiveLine(line);
      // A tick that a microtask asks for comes after all microtasks, and costs no system call. Finalizers need the event loop.
      if (++served % LINES_PER_LOOP_TURN === 0) setImmediate(step);
      else void settled.then(stepAfterMicrotasks);
    };
    const stepAfterMicrotasks = (): void => process.nextTick(step);
    step();
  }

  private awaitInput(then: () => void): void {
    const silence = setInterval(() => {
      const { connection, features } = this.link;
      if (connection.awaiting > 0) return;
      // A client whose calls overlap knows better whether another may yet come.
      if (!features.overlap) this.loop.giveUp();
      else if (this.waitingCalls.size > 0) connection.notify("stalled", {});
    }, SILENCE_BEFORE_DEADLOCK_MS);
    this.resumeReading = () => {
      this.resumeReading = () => {};
      clearInterval(silence);
      setImmediate(then);
    };
  }

  /** Every request that was read gets its answer, although no more can come. */
  private async finishWaitingCalls(): Promise<void> {
    const check = setInterval(() => this.loop.giveUp(), CHECK_FOR_DEADLOCK_AT_END_MS);
    while (this.waitingCalls.size > 0 && !this.guestHasExited) await Promise.race(this.waitingCalls).catch(() => {});
    clearInterval(check);
  }

  /** Runs a handler to its end, under the limits. */
  private guarded(handle: () => unknown, id?: JSONRPCID): unknown {
    const interruption = new Interruption();
    const call = this.watchdog?.begin(id, this.loneStop(id, interruption));
    const succeed = (result: unknown): unknown => {
      if (call) this.watchdog?.end(call);
      return result;
    };
    const fail = (error: unknown): never => {
      if (error instanceof GuestExit) {
        [this.exitStatus, this.guestHasExited] = [error.status, true];
        this.resumeReading();
      }
      this.watchdog?.noteFailure(error);
      readFields(error);
      throw succeed(error);
    };
    try {
      const around = call || this.link.features.overlap ? <T>(step: () => T): T => this.workOn(id, call, step) : undefined;
      const started = (around ? around(handle) : handle()) as Outcome;
      const outcome = around && isConversation(started) ? stepwise(started, around) : started;
      if (!isConversation(outcome)) return succeed(outcome);
      const { connection, features } = this.link;
      const { awaiting } = connection;
      const result = this.blocked > 0 ? driveBlocking(outcome) : drive(interruption.around(outcome));
      if (!(result instanceof Promise)) return succeed(result);
      if (features.overlap && id !== undefined && connection.awaiting === awaiting) connection.notify("waiting", { id });
      const waiting: Promise<unknown> = result.then(succeed, fail).finally(() => {
        this.waitingCalls.delete(waiting);
        if (this.interruptions.get(id) === interruption) this.interruptions.delete(id);
      });
      this.interruptions.set(id, interruption);
      this.waitingCalls.add(waiting);
      return waiting;
    } catch (error) {
      return fail(error);
    }
  }

  private loneStop(id: JSONRPCID | undefined, interruption: Interruption): LoneStop | undefined {
    const { connection, features } = this.link;
    if (!features.runaways || id === undefined) return undefined;
    return {
      areOthersQueued: () => {
        let answer = false;
        const asked = connection.request("overdue", { id }, (reply) => (answer = "result" in reply && reply.result === true));
        this.awaitReply(asked, false);
        this.resumeReading();
        return answer;
      },
      stop: (location) => {
        connection.notify("stopped", { id, location });
        interruption.interrupt();
      },
    };
  }

  /** Runs one step of a request, so that its time, its output and its callbacks are put down to that request. */
  private workOn<T>(id: JSONRPCID | undefined, call: TimedCall | undefined, step: () => T): T {
    const { link, watchdog } = this;
    const outer = link.during;
    const { overlap } = link.features;
    if (overlap) {
      this.workspace.flush();
      link.during = id;
    }
    try {
      return call && watchdog ? watchdog.during(call, step) : step();
    } finally {
      if (overlap) this.workspace.flush();
      link.during = outer;
    }
  }

  /** Replies to other requests are kept for later: their conversations could not go on until this returns. */
  private awaitReply(id: number, serving: boolean): void {
    const { connection } = this.link;
    this.blocked++;
    try {
      while (connection.isAwaiting(id)) {
        // The reply may have come while a request that was served meanwhile was blocked in its turn.
        const early = this.backlog.findIndex((kept) => replyId(kept) === id);
        const line = early >= 0 ? this.backlog.splice(early, 1)[0] : this.exitStatus === undefined ? this.reader.next() : undefined;
        if (line === undefined) return this.hangUp();
        const answered = replyId(line);
        if (answered === id || (serving && answered === undefined)) connection.receiveLine(line, true);
        else this.backlog.push(line);
      }
    } finally {
      this.blocked--;
    }
  }

  private hangUp(): void {
    this.link.connection.end(new BridgeClosedError("the client has closed the connection"));
  }
}
