/** A Ruby interpreter as a peer: what can be asked of it, its limits, and its end. */
import { path } from "../host/system.js";
import type { FileSystem, Host } from "../host/host.js";
import {
  BY_COPY,
  BY_REFERENCE,
  type Conversation,
  type CopyDepth,
  driveBlocking,
  GuestExit,
  type Keywords,
  LimitError,
  BridgeClosedError,
  type Reference,
  settle,
  type TypeReference,
  UNUSED,
  type Value,
} from "../exchange/index.js";
import { rubyAssets } from "../host/ruby.js";
import type { Scheduler } from "../runtime/fibers/scheduler.js";
import { Extension } from "./extension.js";
import { exitOf } from "./failures.js";
import type { RubyAssets } from "../host/ruby-assets.js";
import { RubyImage } from "./image/index.js";
import { Group, type Member, type Trace } from "./lifetime/group.js";
import { guestLocation } from "./location.js";
import type { OuterCall } from "./outer-call.js";
import { RubyObject, type RubyPeer, SendRequest } from "./requests.js";
import { readScript } from "./script.js";
import { defineThreadPrimitives, sendAlarm } from "./thread-primitives.js";
import { Threads } from "./threads.js";
import type { OuterLimit } from "./time-limit.js";
import type { Admit } from "./untrusted.js";
import { withLibraryFiles } from "./wasi/library-files.js";
import { UNDEFINED } from "./wasm/constants.js";
import { Workers } from "./workers.js";

export interface RubyVmOptions {
  /** Ruby's streams, files, variables and working directory. A sandbox is a Host that grants little. */
  host: Host;
  /** The version of Ruby, such as `4.0`. */
  ruby?: string;
  /** Where its module and image come from; this system's by default. */
  assets?: RubyAssets;
  /** The wall-clock time that each call from outside may take, callbacks included. */
  timeLimitMs?: number;
  /**
   * The time limit may terminate a callback without its `finally` clauses. This is called before each run that it could
   * end. What it gives is called afterwards, puts the host's state back, and tells whether a callback was cut off.
   */
  checkpoint?: () => () => boolean;
  outerLimit?: OuterLimit;
  /** Present for a guest that is not trusted, which may call only what the objects of others offer. */
  admit?: Admit;
  /** That of the Crystal host, whose fibers are then Ruby's threads. */
  scheduler?: Scheduler;
  /** How far Ruby's memory may grow past that of a fresh interpreter. */
  memoryLimitMb?: number;
  /** VMs that are given the same object may hold each other's objects, and are collected together. */
  group?: object;
  loadPaths?: readonly string[];
  /** Ruby's ARGV; the host's by default. */
  argv?: readonly string[];
}

export interface RubyVmStats {
  /** Ruby objects held from outside. */
  rubyHandles: number;
  /** Foreign objects held by Ruby. */
  proxies: number;
  memoryBytes: number;
}

/** A VM that is traced for its group's sake has this much more than its time limit. */
const TRACE_MS = 5000;

export class RubyVm implements RubyPeer, Member {
  /** How many calls into Ruby are in progress. */
  depth = 0;

  /** Dropped at the end, and all of Ruby's memory with it. */
  private live: { ruby: Extension; threads: Threads; workers?: Workers } | undefined;
  /** Why it ended. Calls in progress throw this; later ones, a BridgeClosedError. */
  private ending: Error | undefined;
  /** How often Ruby has been entered. */
  private runs = 0;
  private readonly group: Group | undefined;
  private readonly helpers: RubyObject;
  private readonly host: Host;
  private readonly isUntrusted: boolean;

  /** Starts an interpreter. Any number may run side by side, and they share nothing. */
  static create(options: RubyVmOptions): RubyVm {
    return new RubyVm(options);
  }

  private constructor(options: RubyVmOptions) {
    const { host, timeLimitMs = Infinity, checkpoint, outerLimit, admit, memoryLimitMb, group, loadPaths = [], argv = host.argv } = options;
    this.host = host;
    this.isUntrusted = admit !== undefined;
    const { assets = rubyAssets } = options;
    const image = RubyImage.of(options.ruby, assets);
    const time = { limitMs: timeLimitMs, checkpoint, onLost: (reason: Error) => void this.end(reason) };
    const ruby = new Extension({
      image,
      host: { ...host, files: withLibraryFiles(host.files, assets.readScript) },
      peer: this,
      memoryLimitMb,
      time,
      admit,
    });
    const threads = new Threads(host, options.scheduler);
    defineThreadPrimitives(ruby, this, threads, () => workers, outerLimit);
    this.live = { ruby, threads };
    const workers: Workers = (this.live.workers = new Workers(ruby, threads, (call, enter, startsInHost) =>
      this.run(call, enter, startsInHost),
    ));
    const locate = (): string | undefined => guestLocation(ruby.machine);
    const isOverdue = (): boolean => {
      ruby.timeLimit.check();
      return outerLimit?.checkTime(locate) === true;
    };
    ruby.wasi.onCall = isOverdue;
    ruby.machine.onTick = () => {
      if (isOverdue() || ruby.timeLimit.call?.thread.isAlarmDue) sendAlarm(ruby.machine);
    };
    this.helpers = new RubyObject(this, ruby.known.vmModule, "type");
    const absolutePaths = loadPaths.map((folder) => path.resolve(host.cwd, folder));
    ruby.wasi.files.assumeDirectories = true;
    driveBlocking(this.helper("start", [host.cwd, [...host.env], [...argv], absolutePaths], UNUSED));
    ruby.wasi.files.assumeDirectories = false;
    workers.limitTo(timeLimitMs);
    this.group = group && Group.of(group);
    this.group?.members.add(this);
  }

  get closed(): boolean {
    return this.live === undefined;
  }

  get running(): boolean {
    return this.ruby.machine.running;
  }

  /** Runs code at the top level. Local variables do not outlast it; `require_relative` starts beside `file`. */
  eval(source: string | Uint8Array, { file = "(eval)", result = BY_COPY }: { file?: string; result?: CopyDepth } = {}): Conversation {
    return this.helper("evaluate", [source, file, path.resolve(this.host.cwd, file)], result);
  }

  /** Runs a script. `main` makes it `$0`; `files` reads it with other rights than the guest's. */
  *loadFile(file: string, { main = false, files = this.host.files }: { main?: boolean; files?: FileSystem } = {}): Conversation {
    const absolute = path.resolve(this.host.cwd, file);
    const source = readScript(files, absolute, file);
    return yield* this.helper(main ? "run_main" : "evaluate", [source, file, files.realPath(absolute)], UNUSED);
  }

  /** Calls a method, even a private one, of any value. A foreign Reference stands for its proxy. */
  send(receiver: Value, name: string, args: Value[], keywords?: Keywords, block?: Reference, result = BY_COPY): Conversation {
    return this.perform(new SendRequest(this, receiver, name, args, keywords, block, result));
  }

  constant(name: string, result = BY_COPY): Conversation {
    return this.helper("constant", [name], result);
  }

  getGlobal(name: string, result = BY_COPY): Conversation {
    return this.helper("get_global", [name], result);
  }

  setGlobal(name: string, value: Value): Conversation {
    return this.helper("set_global", [name, value], UNUSED);
  }

  /** Binds a type as a constant, by default a top-level one. With a null name, only adds what the type has gained. */
  *define(type: TypeReference, name: string | null, under: Value = null): Conversation {
    return yield* this.helper("define", [this.redescribe(type), name, under], BY_REFERENCE);
  }

  /** Makes a type's class methods top-level methods, and its constants top-level constants. */
  *defineFunctions(type: TypeReference): Conversation {
    return yield* this.helper("define_functions", [this.redescribe(type)], UNUSED);
  }

  /** Reclaims at once what neither heap needs, which makes `stats` exact. */
  *collect(): Conversation {
    this.group?.collect();
    this.ruby.collector.schedule.requested = true;
    return yield* this.helper("itself", [], UNUSED);
  }

  /** Ends in good order: runs Ruby's `at_exit` blocks and the hooks of the proxies that are left, then closes. */
  *finish(): Conversation {
    if (this.closed) return null;
    try {
      yield* this.helper("finish", [], UNUSED);
      const { references, dropped } = this.ruby.proxies;
      for (const reference of [...dropped.splice(0), ...references.splice(0)]) yield* settle(reference?.proxyDropped?.() ?? null);
      return null;
    } finally {
      this.close();
    }
  }

  /** Ends at once, running no more Ruby code. Always succeeds. */
  close(): void {
    this.end(new BridgeClosedError("the Ruby interpreter is closed"));
  }

  hasProxy(reference: Reference): boolean {
    return this.live !== undefined && this.ruby.proxies.find(reference) !== UNDEFINED;
  }

  stats(): RubyVmStats {
    if (!this.live) return { rubyHandles: 0, proxies: 0, memoryBytes: 0 };
    const { reader, proxies, machine } = this.ruby;
    return { rubyHandles: reader.objects.size, proxies: proxies.count, memoryBytes: machine.heap.size };
  }

  trace(): Trace | undefined {
    if (!this.live) return undefined;
    const { ruby } = this;
    const { collector, proxies } = ruby;
    let traced: { rooted: Trace["rooted"]; made: number } | undefined;
    ruby.onTrace = (rooted) => (traced = { rooted, made: proxies.made });
    collector.schedule.requested = true;
    try {
      const request = new SendRequest(this, this.helpers, "itself", [], undefined, undefined, UNUSED);
      driveBlocking(this.workers.perform(request, TRACE_MS));
    } catch {
      return undefined; // A VM that this has ended says so when it is next used.
    } finally {
      ruby.onTrace = undefined;
    }
    const { runs } = this;
    const isCurrent = (): boolean => !this.closed && this.runs === runs && proxies.made === traced?.made;
    return { collector, rooted: traced?.rooted, isCurrent };
  }

  owns(reference: Reference): reference is RubyObject {
    return reference instanceof RubyObject && reference.peer === this;
  }

  *perform(request: SendRequest): Conversation {
    if (this.ruby.collector.schedule.needsGroup) this.group?.collect();
    const { machine } = this.ruby;
    this.depth++;
    try {
      if (machine.running || this.workers.asides > 0) return (yield request) as Value;
      return yield* this.workers.perform(request);
    } finally {
      this.depth--;
    }
  }

  performNested(request: SendRequest): Value {
    const perform = (): Value => driveBlocking(this.workers.perform(request));
    this.depth++;
    try {
      return this.ruby.machine.running ? this.workers.nested(perform) : perform();
    } finally {
      this.depth--;
    }
  }

  callHelper(name: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Conversation {
    return this.send(this.helpers, name, args, keywords, block, result);
  }

  copyOf(object: RubyObject, depth: CopyDepth): Value {
    const { reader } = this.ruby;
    reader.startCrossing();
    return depth > 0 ? reader.read(object.address, depth) : reader.reference(object.address);
  }

  classNameOf(object: RubyObject): string {
    return this.live?.ruby.reader.className(object.address) ?? "Object";
  }

  private get ruby(): Extension {
    if (this.live) return this.live.ruby;
    const { ending } = this;
    throw ending instanceof BridgeClosedError ? ending : new BridgeClosedError(`the Ruby interpreter is closed: ${ending?.message}`);
  }

  private get workers(): Workers {
    return this.live?.workers as Workers;
  }

  private helper(name: string, args: Value[], result: CopyDepth): Conversation {
    return this.callHelper(name, args, undefined, undefined, result);
  }

  private redescribe(type: TypeReference): number {
    this.ruby.calls.forgetMethods(type);
    return this.ruby.writer.tokenOf(type);
  }

  /** Whatever is thrown through Ruby's frames leaves them half way, so the VM is lost. */
  private run(call: OuterCall, enter: () => void, startsInHost: boolean): void {
    const { machine, timeLimit } = this.ruby;
    this.runs++;
    try {
      timeLimit.run(call, enter, startsInHost);
    } catch (error) {
      if (error instanceof GuestExit) throw this.end(exitOf(error.status, this.isUntrusted));
      if (error instanceof LimitError) throw this.end(error);
      if (machine.heap.starved) throw this.end(machine.heap.limitError());
      const reason = error instanceof Error ? error.message : "unknown cause";
      throw this.end(new BridgeClosedError(`the Ruby interpreter crashed (${reason})`, { cause: error }));
    }
  }

  private end(reason: Error): Error {
    const { ruby, threads } = this.live ?? {};
    this.live = undefined;
    this.group?.members.delete(this);
    this.ending ??= reason;
    if (ruby) {
      ruby.machine.halted = this.ending;
      threads?.wakeAll();
      ruby.talks.abandonAll();
      ruby.wasi.files.closeAll();
    }
    return this.ending;
  }
}
