/**
 * Ruby's calls of foreign methods. Every such method is one and the same C function, written here; it
 * tells which it was called as from the serial number of the method definition in Ruby's frame, and reads
 * its arguments from Ruby's stack. `ruby/vm/link.rb` is the other half.
 */
import {
  BY_COPY,
  BY_REFERENCE,
  type Conversation,
  isConversation,
  type Method,
  type Outcome,
  Reference,
  refusal,
  type TypeReference,
  type Value,
} from "../exchange/index.js";
import type { Failures } from "./failures.js";
import type { Machine, Reply, Task, VALUE } from "./machine.js";
import { ledger } from "./outer-call.js";
import { BorrowedBlock, type RubyPeer } from "./requests.js";
import type { Talks } from "./talks.js";
import type { TimeLimit } from "./time-limit.js";
import type { UntrustedCalls } from "./untrusted.js";
import type { Known } from "./values/known.js";
import type { Proxies } from "./values/proxies.js";
import type { Reader } from "./values/reader.js";
import type { Writer } from "./values/writer.js";
import { UNDEFINED } from "./wasm/constants.js";
import { hashPairs, isImmediate } from "./wasm/objects.js";

/** As in `definer.rb`, and `dynamic` for the one method of an object that has no type. */
export type Side = "instance" | "class" | "constructor" | "copy" | "dynamic";

interface ForeignMethod {
  readonly type: TypeReference | undefined;
  readonly name: string;
  readonly side: Side;
  method: Method | undefined;
}

const SEND_BY_NAME: Method = {
  invoke: (receiver, [name, ...args], keywords, block) =>
    name === "call" && !keywords && !block ? receiver.call(args) : receiver.send(name as string, args, keywords, block),
};

const ALL_BUT_NAME: Method["copyDepth"] = (index) => (index === 0 ? BY_COPY : BY_REFERENCE);

export class Calls {
  private readonly defined: ForeignMethod[] = [];
  private readonly firstSerial: number;

  constructor(
    private readonly machine: Machine,
    private readonly known: Known,
    private readonly reader: Reader,
    private readonly writer: Writer,
    private readonly proxies: Proxies,
    private readonly talks: Talks,
    private readonly failures: Failures,
    private readonly peer: RubyPeer,
    private readonly timeLimit: TimeLimit,
    private readonly untrusted: UntrustedCalls | undefined,
  ) {
    this.firstSerial = machine.memory.word(machine.layout.variable.nextMethodSerial);
  }

  /** Registers the method definition that Ruby is about to make. */
  expectDefinition(type: TypeReference | undefined, name: string, side: Side): void {
    this.defined[this.machine.memory.word(this.machine.layout.variable.nextMethodSerial) - this.firstSerial] = {
      type,
      name,
      side,
      method: undefined,
    };
  }

  forgetMethods(type: TypeReference): void {
    this.defined.forEach((foreign) => {
      if (foreign.type === type) foreign.method = undefined;
    });
  }

  call(count: number, argv: number, self: VALUE): Reply {
    const { memory, layout } = this.machine;
    const environment = memory.word(memory.word(this.machine.context + layout.context.frame) + layout.frame.environment);
    const definition = memory.word(memory.word(environment + layout.environment.methodEntry) + layout.method.definition);
    const foreign = this.defined[memory.word(definition + layout.method.serial) - this.firstSerial];
    const hasKeywords = (memory.word(environment) & layout.environment.keywordFlag) !== 0;
    const hasBlock = memory.word(environment + layout.environment.block) !== 0;
    try {
      if (this.timeLimit.needsWatch && (hasKeywords || hasBlock || !this.isBrief(foreign, count, argv, self)))
        return this.timeLimit.underWatch(() => this.call(count, argv, self));
      const method = (foreign.method ??= findMethod(foreign, this.untrusted));
      if (!hasBlock) return this.invoke(foreign, method, count, argv, self, hasKeywords, undefined);
      if (method.borrowsBlock) return this.invoke(foreign, method, count, argv, self, hasKeywords, new BorrowedBlock());
      return this.withProc((block) => this.invoke(foreign, method, count, argv, self, hasKeywords, block));
    } catch (error) {
      return this.raise(error);
    }
  }

  /** Returns any value from a C function. */
  readonly reply = (value: Value): Reply => {
    const simple = this.writer.simple(value);
    if (this.machine.unwinding) return this.writer.again(value);
    return simple === UNDEFINED ? this.orRaise(this.writer.write(value)) : simple;
  };

  private *orRaise(task: Task): Generator<void, Reply, void> {
    try {
      return yield* task;
    } catch (error) {
      return this.raise(error);
    }
  }

  *raise(error: unknown): Task {
    const details = yield* this.writer.write(this.failures.toRuby(error));
    return yield* this.machine.call(() => this.known.callVm("raise_exception", [details]));
  }

  private *withProc(invoke: (block: Reference) => Reply): Generator<void, Reply, void> {
    const proc = yield* this.machine.call(this.machine.c.rb_block_proc);
    try {
      return invoke(this.reader.reference(proc));
    } catch (error) {
      return this.raise(error);
    }
  }

  private isBrief({ method, side, type }: ForeignMethod, count: number, argv: number, self: VALUE): boolean {
    if (!method?.isBrief || (side !== "instance" && side !== "class")) return false;
    const args = new Array<Value>(count);
    for (let index = 0; index < count; index++) {
      const argument = this.machine.memory.words[(argv >> 2) + index];
      if (!this.reader.isCheapToRead(argument)) return false;
      args[index] = this.reader.read(argument, method.copyDepth?.(index) ?? BY_COPY);
    }
    return method.isBrief(side === "class" ? type! : this.receiver(self), args);
  }

  private invoke(
    foreign: ForeignMethod,
    method: Method,
    count: number,
    argv: number,
    self: VALUE,
    hasKeywords: boolean,
    block?: Reference,
  ): Reply {
    const { reader } = this;
    const { words } = this.machine.memory;
    const { side, type } = foreign;
    const copyDepth = side === "dynamic" && this.receiver(self).takesReferences ? ALL_BUT_NAME : method.copyDepth;
    const first = argv >> 2;
    const positional = hasKeywords ? count - 1 : count;
    const args = new Array<Value>(positional);
    for (let index = 0; index < positional; index++) args[index] = reader.read(words[first + index], copyDepth?.(index) ?? BY_COPY);
    const keywords = hasKeywords ? this.keywords(words[first + positional], method, args) : undefined;

    let outcome: Outcome;
    if (side === "class" && type) outcome = method.invoke(type, args, keywords, block);
    else if (side === "constructor" && type) outcome = this.attach(self, method.invoke(type, args, keywords, block));
    else if (side === "copy") outcome = this.attach(self, method.invoke(this.receiver(words[first]), [], undefined, undefined));
    else outcome = method.invoke(this.receiver(self), args, keywords, block);
    if (!isConversation(outcome)) return this.reply(outcome);

    const step = outcome.next();
    if (step.done) return this.reply(step.value);
    const talk = this.talks.create(outcome, block instanceof BorrowedBlock ? block : undefined, ledger.current);
    talk.next = () => step;
    return this.talks.converse(talk, this.reply);
  }

  private receiver(object: VALUE): Reference {
    const reference = isImmediate(object) ? undefined : this.reader.reference(object);
    if (reference && !this.peer.owns(reference)) return reference;
    throw refusal("TypeError", "a foreign method was called on an object that belongs to Ruby", "ruby");
  }

  /** Braceless pairs whose keys are not all Symbols, as in `f("a" => 1)`, are one more positional argument. */
  private keywords(hash: VALUE, method: Method, args: Value[]): Map<string, Value> | undefined {
    const pairs = hashPairs(this.machine.memory, hash);
    if (pairs.length === 0) return undefined;
    const keywords = new Map<string, Value>();
    for (let index = 0; index < pairs.length; index += 2) {
      const key = this.reader.read(pairs[index]);
      if (typeof key !== "symbol") {
        args.push(this.reader.read(hash, method.copyDepth?.(args.length) ?? BY_COPY));
        return undefined;
      }
      const name = key.description ?? "";
      keywords.set(name, this.reader.read(pairs[index + 1], method.copyDepth?.(name) ?? BY_COPY));
    }
    return keywords;
  }

  /** Makes `self` the proxy of what a constructor gives. */
  private attach(self: VALUE, outcome: Outcome): Outcome {
    if (isConversation(outcome)) return this.attachLater(self, outcome);
    if (!(outcome instanceof Reference) || isImmediate(self) || !this.proxies.isProxy(self)) {
      throw refusal("TypeError", `the constructor of ${this.reader.className(self)} did not give an object of that class`);
    }
    this.proxies.attach(self, outcome);
    return null;
  }

  private *attachLater(self: VALUE, conversation: Conversation): Conversation {
    return this.attach(self, yield* conversation) as Value;
  }
}

function findMethod({ type, name, side }: ForeignMethod, untrusted: UntrustedCalls | undefined): Method {
  if (!type) return untrusted?.byName ?? SEND_BY_NAME;
  if (side === "class" || side === "constructor") return type.classMethod(side === "constructor" ? "new" : name);
  const target = side === "copy" ? "dup" : name;
  return untrusted ? untrusted.instanceMethod(type, target) : type.instanceMethod(target);
}
