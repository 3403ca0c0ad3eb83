/**
 * Shows a guest's classes, objects and procs as JavaScript's own, and makes their calls.
 *
 * This folder needs only a Caller and the exchange's descriptions: neither Node nor the compiler.
 */
import { type Conversation, type Outcome, type Reference, settle, type Value } from "../../exchange/index.js";
import type { FileExports, Reflector } from "../../exchange/reflection.js";
import type { Caller } from "../caller.js";
import { Converter } from "../converter.js";
import type { HandleStyle } from "../handle-registry.js";
import { type Callee, sortArguments } from "./arguments.js";
import { Classes } from "./classes.js";
import { Introductions } from "./introductions.js";
import { functionFor, namespaceFor } from "./members.js";

function areScalars(given: unknown[]): given is (number | boolean)[] {
  for (let index = 0; index < given.length; index++)
    if (typeof given[index] !== "number" && typeof given[index] !== "boolean") return false;
  return true;
}

export class Importer {
  readonly converter: Converter;
  /** For `new`, which gives an instance even of a record. */
  readonly instanceConverter: Converter;
  readonly style: HandleStyle;
  private readonly classes: Classes;
  private readonly introductions: Introductions;
  /** In a sandbox, the assignments to an object that its next call must wait for, and fail with. */
  private readonly assignments = new WeakMap<object, Promise<unknown>>();

  /** @param plain whether records and hashes with names for keys arrive as plain objects */
  constructor(
    readonly caller: Caller,
    reflector: () => Reflector,
    plain = false,
  ) {
    const introductions = (this.introductions = new Introductions(reflector, (types) => this.classes.define(types)));
    this.classes = new Classes(this, introductions.descriptions);
    this.style = caller.handles.addStyle((reference) =>
      reference.kind === "callable" ? functionFor(this, reference) : this.classes.instantiate(introductions.typeOf(reference)!),
    );
    const converterFor = (isPlain: boolean): Converter =>
      new Converter(caller, {
        plain,
        show: (reference) => (reference.kind === "type" ? this.classes.of(reference) : caller.handles.handleFor(reference, this.style)),
        hasStrangers: (value) => introductions.hasStrangers(value, isPlain),
        *introduce(value) {
          if (isPlain) return yield* introductions.withPlainRecords(value);
          yield* introductions.learn(value);
          return value;
        },
      });
    this.converter = converterFor(plain);
    this.instanceConverter = plain ? converterFor(false) : this.converter;
  }

  /** Gives the namespace of a file, in a form that any converter turns into the object itself. */
  *import(load: Conversation<FileExports>): Conversation {
    const exports = yield* load;
    yield* this.introductions.learn([...exports.constants.values()], exports.receiver.language === "ruby");
    return this.caller.converter.toReference(namespaceFor(this, exports));
  }

  /** The value of a constant. Its type must be known. */
  constant(value: Value): unknown {
    const shown = this.instanceConverter.toJs(value);
    if (this.caller.handles.isUsable(shown as object)) this.caller.handles.makePermanent(shown as object, value as Reference, this.style);
    return shown;
  }

  /** Calls a method in the way that is usual for this bridge. */
  call(receiver: object, callee: Callee, given: unknown[], converter = this.converter): unknown {
    const { caller } = this;
    if (caller.isRemote) return this.callAsync(receiver, callee, given, undefined, converter);
    caller.enter(callee.language);
    try {
      return caller.finish(this.send(receiver, callee, given), converter);
    } catch (error) {
      throw caller.failure(error, callee.language, converter);
    } finally {
      caller.leave();
    }
  }

  callAsync(receiver: object, callee: Callee, given: unknown[], signal?: AbortSignal, converter = this.converter): Promise<unknown> {
    const start = (): Promise<unknown> =>
      this.caller.runAsync(callee.language, () => this.send(receiver, callee, given), signal, converter);
    const assignment = this.assignments.get(receiver);
    this.assignments.delete(receiver);
    return assignment ? assignment.then(start) : start();
  }

  assign(receiver: object, callee: Callee, value: unknown): void {
    const { caller, converter } = this;
    const start = (): Outcome => ignoring(caller.handles.referenceOf(receiver).send(callee.name, [converter.toValue(value)]));
    if (!caller.isRemote) return void caller.run(callee.language, start, converter);
    caller.handles.referenceOf(receiver);
    const done = Promise.all([this.assignments.get(receiver), caller.runAsync(callee.language, start, undefined, converter)]);
    done.catch(() => {});
    this.assignments.set(receiver, done);
  }

  readonly isFunction = (value: unknown): boolean => typeof value === "function" && !this.classes.has(value);

  private send(receiver: object, callee: Callee, given: unknown[]): Outcome {
    const reference = this.caller.handles.referenceOf(receiver);
    if (callee.language !== "ruby" && areScalars(given)) return reference.send(callee.name, given);
    const { args, keywords, block } = sortArguments(this.converter, callee, given, this.isFunction);
    return reference.send(callee.name, args, keywords, block);
  }
}

function* ignoring(outcome: Outcome): Conversation {
  yield* settle(outcome);
  return null;
}
