/** One running Ruby with the bridge installed in it: the C extension, so to speak, that the boot scripts rely on. */
import type { Host } from "../host/host.js";
import { driveBlocking, type Reference, settle, type TypeReference } from "../exchange/index.js";
import { Calls, type Side } from "./calls.js";
import { Failures } from "./failures.js";
import type { RubyImage } from "./image/index.js";
import { Collector, type Rooted } from "./lifetime/collector.js";
import { Machine, type Reply, type Task, type VALUE } from "./machine.js";
import type { RubyPeer } from "./requests.js";
import { reseed } from "./reseed.js";
import { Talks } from "./talks.js";
import { type LimitOptions, TimeLimit } from "./time-limit.js";
import { type Admit, UntrustedCalls } from "./untrusted.js";
import { describeForRuby } from "./values/descriptions.js";
import { Known } from "./values/known.js";
import { Proxies } from "./values/proxies.js";
import { Reader } from "./values/reader.js";
import { Writer } from "./values/writer.js";
import { Wasi } from "./wasi/index.js";
import { FALSE, NIL, TRUE } from "./wasm/constants.js";

const ANY_ARITY = -1;

export interface ExtensionOptions {
  image: RubyImage;
  host: Host;
  peer: RubyPeer;
  memoryLimitMb: number | undefined;
  time: LimitOptions;
  /** Present if the guest is not trusted. */
  admit: Admit | undefined;
}

export class Extension {
  readonly wasi: Wasi;
  readonly machine: Machine;
  readonly timeLimit: TimeLimit;
  readonly known: Known;
  readonly proxies: Proxies;
  readonly reader: Reader;
  readonly writer: Writer;
  readonly talks: Talks;
  readonly calls: Calls;
  readonly collector: Collector;
  /** While set, a collection that is due only traces Ruby's heap for this, and no hook runs. */
  onTrace: ((rooted: Rooted) => void) | undefined = undefined;
  private readonly failures: Failures;
  private readonly host: Host;

  constructor({ image, host, peer, memoryLimitMb, time, admit }: ExtensionOptions) {
    this.host = host;
    this.wasi = new Wasi(host, () => machine.memory);
    const machine: Machine = (this.machine = new Machine(image, this.wasi, memoryLimitMb, () => this.explainSlowStart()));
    const timeLimit = (this.timeLimit = new TimeLimit(machine, time));
    machine.c.rb_gc_disable_no_rest(); // most of the C calls below could not be rewound
    reseed(machine);
    this.known = new Known(machine);
    this.proxies = new Proxies(machine);
    this.reader = new Reader(machine, this.known, this.proxies, peer);
    this.writer = new Writer(machine, this.known, this.proxies, peer, admit);
    this.collector = new Collector(machine, this.reader.objects, this.proxies, this.writer);
    const failures = (this.failures = new Failures(machine, this.reader, this.collector.schedule, peer, admit !== undefined));
    this.talks = new Talks(machine, this.known, this.reader, this.writer, failures, peer);
    const untrusted = admit && new UntrustedCalls(peer, admit);
    this.calls = new Calls(machine, this.known, this.reader, this.writer, this.proxies, this.talks, failures, peer, timeLimit, untrusted);
    this.collector.install();
    this.defineConversations();
    this.defineLink();
    machine.c.rb_gc_enable();
  }

  /** Runs at the start of every crossing, and tells whether upkeep must come first. `isForeign` says that the host's code will run. */
  private startCrossing(isForeign: boolean): boolean {
    this.reader.startCrossing();
    if (isForeign) this.timeLimit.check();
    return this.isUpkeepDue;
  }

  private get isUpkeepDue(): boolean {
    return (this.collector.schedule.due || this.proxies.dropped.length > 0) && this.machine.nesting === 0;
  }

  /** Crossings are the points where it is safe to collect, and to run the hooks of collected proxies. */
  private *afterUpkeep(cross: () => Reply): Generator<void, Reply, void> {
    if (this.timeLimit.needsWatch) yield* this.timeLimit.startWatch();
    if (!this.isUpkeepDue) return cross();
    this.failures.forget();
    const { collector, onTrace } = this;
    if (!onTrace) {
      if (collector.schedule.due) yield* collector.collect();
      for (const reference of this.proxies.dropped.splice(0)) this.notifyDropped(reference);
    } else if (collector.schedule.requested) {
      collector.schedule.requested = false;
      onTrace(yield* collector.trace());
    }
    return cross();
  }

  private explainSlowStart(): void {
    const { stderr } = this.host;
    if (stderr.isTerminal) stderr.write("zoisite: preparing Ruby for its first use; later starts will be fast\n");
  }

  private notifyDropped(reference: Reference): void {
    try {
      driveBlocking(settle(reference.proxyDropped?.() ?? null));
    } catch (error) {
      const reason = error instanceof Error ? error.message : "it tried to jump out";
      this.host.stderr.write(Buffer.from(`warning: the finalizer of a ${reference.className} failed: ${reason}\n`));
    }
  }

  private define(name: string, arity: number, cFunction: number): void {
    const { machine, known } = this;
    machine.c.rb_define_method_id(machine.memory.word(known.vmModule + machine.layout.object.class), known.id(name), cFunction, arity);
  }

  /** Defines a method of Zoisite::VM that is not on a hot path. */
  definePrimitive(name: string, body: (...args: VALUE[]) => Reply): void {
    const { machine } = this;
    const cFunction = machine.cFunction(3, (count, argv) => {
      try {
        return body(...machine.memory.words.subarray(argv >> 2, (argv >> 2) + count));
      } catch (error) {
        return this.calls.raise(error);
      }
    });
    this.define(name, ANY_ARITY, cFunction);
  }

  private defineConversations(): void {
    const { machine, talks, calls } = this;
    const resume = (_self: VALUE, id: VALUE, answer: VALUE): Reply => {
      const isForeign = talks.isForeign(id);
      const mustPrepare = this.startCrossing(isForeign) || (isForeign && this.timeLimit.needsWatch);
      return mustPrepare ? this.afterUpkeep(() => talks.resume(id, answer)) : talks.resume(id, answer);
    };
    const watched = (id: VALUE, cross: () => Reply): Reply =>
      this.timeLimit.needsWatch && talks.isForeign(id) ? this.timeLimit.underWatch(cross) : cross();
    this.define("resume", 2, machine.cFunction(3, resume));
    this.define(
      "reject",
      2,
      machine.cFunction(3, (_self, id, report) => watched(id, () => talks.reject(id, report))),
    );
    this.define(
      "take_order",
      ANY_ARITY,
      machine.cFunction(3, (_count, argv) => calls.reply(talks.takeOrder(machine.memory.word(argv)))),
    );
    this.definePrimitive("abandon", (id) => watched(id, () => (talks.abandon(id) ? TRUE : FALSE)));
    this.definePrimitive("propagate", (exception) => {
      machine.memory.setWord(machine.context + machine.layout.context.exception, exception);
      return machine.call(() => machine.c.rb_jump_tag(machine.layout.tag.raise));
    });
  }

  private defineLink(): void {
    const { machine, calls, proxies, writer, reader, known } = this;
    const { c } = machine;
    const typeOf = (token: VALUE): TypeReference => writer.typeTokens[token >> 1];
    const call = machine.cFunction(3, (count, argv, self) =>
      this.startCrossing(true) ? this.afterUpkeep(() => calls.call(count, argv, self)) : calls.call(count, argv, self),
    );
    const allocate = machine.cFunction(1, (klass) => {
      const proxy = proxies.allocate(klass);
      return machine.unwinding ? machine.call(() => proxies.allocate(klass)) : proxy;
    });
    function* forward(mod: VALUE, name: VALUE, token: VALUE, side: VALUE): Task {
      const nameOf = (symbol: VALUE): string => (reader.read(symbol) as symbol).description ?? "";
      const id = yield* machine.call(() => c.rb_sym2id(name));
      calls.expectDefinition(typeOf(token), nameOf(name), nameOf(side) as Side);
      yield* machine.call(() => c.rb_define_method_id(mod, id, call, ANY_ARITY));
      return NIL;
    }

    this.definePrimitive("describe", (token) => calls.reply(describeForRuby(typeOf(token), (type) => writer.tokenOf(type))));
    this.definePrimitive("constants_of", (token) => calls.reply(typeOf(token).describe().constants));
    this.definePrimitive("parameters_of", (token, name, isClassSide) =>
      calls.reply(typeOf(token).parametersOf?.(isClassSide === TRUE ? "class" : "instance", reader.text(name)) ?? null),
    );
    this.definePrimitive("forward", forward);
    this.definePrimitive("adopt", (mod, token, isClass) => {
      proxies.classes.set(typeOf(token), mod);
      proxies.types.set(mod, typeOf(token));
      if (isClass === TRUE) c.rb_define_alloc_func(mod, allocate);
      return NIL;
    });
    c.rb_define_alloc_func(known.remoteClass, allocate);
    calls.expectDefinition(undefined, "send_across", "dynamic");
    c.rb_define_method_id(known.remoteClass, known.id("send_across"), call, ANY_ARITY);
  }
}
