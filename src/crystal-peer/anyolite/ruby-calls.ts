/** What Crystal can ask of the other side. Operands and results are values of the exchange. */
import { ANYTHING } from "../../image/surface.js";
import { BY_COPY, BY_REFERENCE, GuestError, Reference, UNUSED, dataOf, refusal, settle } from "../../exchange/index.js";
import type { Conversation, CopyDepth, Keywords, Outcome, Value } from "../../exchange/index.js";
import { COSTS } from "../view/importer.js";
import { classNameOf } from "../view/mismatch.js";
import { ownObject } from "../view/crystal-instance.js";
import { CrystalProc } from "../view/crystal-proc.js";
import { CrystalType } from "../view/crystal-type.js";
import { errorReport } from "../report.js";
import type { View } from "../view/view.js";

export type Operation = (view: View, operands: Value[], result: CopyDepth) => Outcome;

/** A name given as a String or a Symbol. */
export function nameOf(given: Value, subject = "a name"): string {
  const value = dataOf(given);
  if (typeof value === "symbol") return value.description!;
  if (typeof value === "string") return value;
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  throw refusal("TypeError", `${subject} must be a String or a Symbol, not ${classNameOf(value)}`);
}

const withSigil = (sigil: string, name: Value): string => sigil + nameOf(name).replace(/^[@$]+/, "");

function argumentsOf(given: Value): Value[] {
  const list = dataOf(given, 1) ?? [];
  if (!Array.isArray(list)) throw refusal("TypeError", `args must be an Array, a Tuple or nil, not ${classNameOf(list)}`);
  return list;
}

function keywordsOf(given: Value): Keywords | undefined {
  const map = dataOf(given, 1) ?? new Map<Value, Value>();
  if (!(map instanceof Map)) throw refusal("TypeError", `kwargs must be a NamedTuple, a Hash or nil, not ${classNameOf(map)}`);
  return map.size === 0 ? undefined : new Map([...map].map(([name, value]) => [nameOf(name), value]));
}

/** A Crystal block comes as its proc, the number of its plain parameters, and whether it has a splat. */
function blockOf(value: Value): Reference | undefined {
  if (value === null) return undefined;
  if (Array.isArray(value) && value[0] instanceof CrystalProc)
    return value[0].asBlock({ arity: value[1] as number, hasSplat: value[2] === true });
  if (value instanceof CrystalProc) return value.asBlock();
  if (value instanceof Reference) return value;
  throw refusal("TypeError", `a block must be callable, not ${classNameOf(value)}`);
}

/** An object of Ruby, of an RPC client or of JavaScript answers for itself. Data and Crystal's objects are shown to Ruby first. */
function send(
  view: View,
  receiver: Value,
  name: string,
  args: Value[],
  result: CopyDepth,
  keywords?: Keywords,
  block?: Reference,
): Outcome {
  if (receiver instanceof Reference && receiver.language !== "crystal") return receiver.send(name, args, keywords, block, result);
  return view.options.ruby().send(receiver, name, args, keywords, block, result);
}

/** A sandboxed guest that hands the host a neighbour's object gains nothing by it, even if it also picks the method's name. */
function isFromNeighbour(view: View, receiver: Value): receiver is Reference {
  const isRubys = receiver instanceof Reference && receiver.language === "ruby";
  return isRubys && view.options.guarded === true && !view.options.ruby().owns(receiver);
}

/** A wrapped type, an RbClass, or the name of a Ruby class. */
function* classOf(view: View, given: Value): Conversation {
  return typeof given === "string" ? yield* view.options.ruby().constant(given) : given;
}

/** The error that each interpreter last printed in place of raising it. */
const lastErrors = new WeakMap<View, GuestError>();

/** With `-D anyolite_legacy`, an error that ends a script is printed, and the program goes on. */
function* script(view: View, run: Conversation<unknown>): Conversation {
  const isOutermost = view.options.ruby().depth === 0;
  try {
    return (yield* run) as Value;
  } catch (error) {
    if (!view.legacy || !isOutermost || !(error instanceof GuestError)) throw error;
    view.warn(errorReport(error));
    lastErrors.set(view, error);
    return null;
  }
}

function* classVariable(view: View, owner: Value, name: Value, result: CopyDepth): Conversation {
  const target = yield* classOf(view, owner);
  const variable = withSigil("@@", name);
  const isSet = yield* settle(send(view, target, "class_variable_defined?", [variable], BY_COPY));
  return isSet ? yield* settle(send(view, target, "class_variable_get", [variable], result)) : null;
}

/** A Crystal type's class, or a Ruby class by name. */
function* isKindOf(view: View, value: Value, kind: Value): Conversation {
  if (kind instanceof CrystalType) {
    const expectation = view.context.ask("expectation", kind.exposed);
    if (expectation.kind === "exact") return view.importers.element(kind.exposed).cost(value) < COSTS.near;
    const type = view.chooser.typeFor(ANYTHING, ownObject(value));
    return type !== undefined && type.isA(kind.exposed);
  }
  const ruby = view.options.ruby();
  const isDefined = typeof kind !== "string" || (yield* ruby.send(yield* ruby.constant("Object"), "const_defined?", [kind]));
  return isDefined ? yield* ruby.send(yield* classOf(view, kind), "===", [value]) : false;
}

/** What an error calls the result of an operation. */
export function subjectOf(operation: string, [first, second]: Value[]): string {
  switch (operation) {
    case "send":
    case "send_to_class":
      return `the result of ${nameOf(second)}`;
    case "get_iv":
      return withSigil("@", second);
    case "get_cv":
      return withSigil("@@", second);
    case "get_gv":
      return withSigil("$", first);
    default:
      return operation === "call_block" ? "the block's result" : "the result";
  }
}

export const RUBY_CALLS: Record<string, Operation> = {
  eval: (view, [, source, file], result) =>
    script(view, view.options.ruby().eval(nameOf(source, "the code to run"), { file: (file as string | null) ?? undefined, result })),
  load: (view, [, file]) => script(view, view.options.ruby().loadFile(nameOf(file), { files: view.context.host.files })),
  raise_last_error(view) {
    if (lastErrors.has(view)) throw lastErrors.get(view);
    return null;
  },
  clear_last_error: (view) => lastErrors.delete(view),
  send: (view, [receiver, name, args, keywords, block], result) =>
    isFromNeighbour(view, receiver)
      ? receiver.sendOffered(nameOf(name), argumentsOf(args), keywordsOf(keywords), blockOf(block), result)
      : send(view, receiver, nameOf(name), argumentsOf(args), result, keywordsOf(keywords), blockOf(block)),
  *send_to_class(view, [owner, name, args, keywords, block], result) {
    return yield* settle(
      send(view, yield* classOf(view, owner), nameOf(name), argumentsOf(args), result, keywordsOf(keywords), blockOf(block)),
    );
  },
  call_block(view, [block, args, keywords], result) {
    if (!(block instanceof Reference)) throw refusal("ArgumentError", `call_rb_block needs a block, not ${classNameOf(block)}`);
    return keywords === null
      ? block.call(argumentsOf(args), result)
      : block.send("call", argumentsOf(args), keywordsOf(keywords), undefined, result);
  },
  // A library may have no Ruby running, and its other callers have no objects for data or for Crystal's own.
  hold: (view, [value]) =>
    view.options.library ? value : view.options.ruby().send(value, "itself", [], undefined, undefined, BY_REFERENCE),
  class_of: (view, [owner]) => classOf(view, owner),
  kind_of: (view, [value, kind]) => isKindOf(view, value, kind),
  get_iv: (view, [object, name], result) => send(view, object, "instance_variable_get", [withSigil("@", name)], result),
  set_iv: (view, [object, name, value]) => send(view, object, "instance_variable_set", [withSigil("@", name), value], UNUSED),
  get_cv: (view, [owner, name], result) => classVariable(view, owner, name, result),
  *set_cv(view, [owner, name, value]) {
    return yield* settle(send(view, yield* classOf(view, owner), "class_variable_set", [withSigil("@@", name), value], UNUSED));
  },
  get_gv: (view, [name], result) => view.options.ruby().getGlobal(withSigil("$", name), result),
  *set_gv(view, [name, value]) {
    yield* view.options.ruby().setGlobal(withSigil("$", name), value);
    return null;
  },
  *count_references(view) {
    const ruby = view.options.ruby();
    yield* ruby.collect();
    const { rubyHandles, proxies } = ruby.stats();
    return rubyHandles + proxies;
  },
  *find_constant(view, [, under, name]) {
    const ruby = view.options.ruby();
    const owner = under ?? (yield* ruby.constant("Object"));
    const isDefined = yield* ruby.send(owner, "const_defined?", [name]);
    return isDefined ? yield* ruby.send(owner, "const_get", [name], undefined, undefined, BY_REFERENCE) : null;
  },
  *define_module(view, [, under, name, kind, superclass]) {
    const ruby = view.options.ruby();
    const owner = under ?? (yield* ruby.constant("Object"));
    const ask = (receiver: Value, method: string, args: Value[]): Conversation =>
      ruby.send(receiver, method, args, undefined, undefined, BY_REFERENCE);
    if (yield* ask(owner, "const_defined?", [name, false])) return yield* ask(owner, "const_get", [name, false]);
    return yield* ask(owner, "const_set", [name, yield* ask(yield* classOf(view, kind), "new", superclass === null ? [] : [superclass])]);
  },
};
