/** `Anyolite.wrap` and the macros that wrap one member at a time. */
import type { Side } from "../../image/surface.js";
import { Reference, UNUSED, refusal } from "../../exchange/index.js";
import type { Conversation, Value } from "../../exchange/index.js";
import type { Receiver } from "../view/crystal-method.js";
import { dataKindOf } from "../view/data-kinds.js";
import { classNameOf } from "../view/mismatch.js";
import { CrystalInstance } from "../view/crystal-instance.js";
import { CrystalType } from "../view/crystal-type.js";
import type { Wrapping } from "../view/crystal-type.js";
import type { View } from "../view/view.js";
import { nameOf } from "./ruby-calls.js";
import type { Operation } from "./ruby-calls.js";

/** Reads a NamedTuple of options. */
function optionsOf(given: Value): (name: string) => Value {
  return (name) => (given as Map<Value, Value>).get(Symbol.for(name)) ?? null;
}

function typeIn(value: Value): CrystalType {
  if (!(value instanceof CrystalType))
    throw refusal("TypeError", `only a class, struct, enum or module can be wrapped, not ${classNameOf(value)}`);
  if (value.exposed.isGeneric) {
    throw refusal(
      "TypeError",
      `${value.className} is generic: wrap an instance of it, or an alias for one, which then names the Ruby class`,
    );
  }
  return value;
}

const namesIn = (list: Value): string[] => ((list as Value[] | null) ?? []).map((name) => nameOf(name));

function wrapAll(type: CrystalType, wrapping: Wrapping, overwrite: boolean, verbose: boolean): void {
  const { view, exposed } = type;
  if (verbose) view.warn(`> Wrapping ${exposed.toString()} as ${wrapping.name}`);
  type.wrap(wrapping);
  if (wrapping.bare) return;
  for (const member of type.members()) {
    const nested = member.kind === "type" ? view.typeFor(member.type) : undefined;
    if (nested && (overwrite || !nested.wrapping)) wrapAll(nested, { name: `${wrapping.name}::${member.name}` }, overwrite, verbose);
  }
}

const lacksParent = (type: CrystalType): boolean =>
  type.wrapping !== undefined && type.describedSuperclass === undefined && type.parents.some(({ isWrapped }) => !isWrapped);

/** Tells Ruby of the types that have been wrapped. It must happen before any more Ruby runs. */
export function* defineWaiting(view: View): Conversation<void> {
  const ruby = view.options.ruby();
  for (const { type, name, under } of view.waiting.splice(0)) yield* ruby.define(type, name, under);
}

/** Ruby cannot give a class another superclass. */
function warnOfOrphans(view: View, before: Map<CrystalType, CrystalType | null>): void {
  for (const [type, parent] of before) {
    const { superclass, className } = type;
    if (!superclass || superclass === parent) continue;
    const remedy = `wrap ${superclass.className} before any Ruby runs`;
    view.warn(`warning: ${className} is not a subclass of ${superclass.className} in Ruby, which has seen it already: ${remedy}`);
  }
}

function* prefixOf(view: View, under: Value): Conversation<string> {
  if (under === null) return "";
  if (!(under instanceof Reference) || under.kind !== "type") {
    throw refusal("TypeError", `under must be a wrapped type, an RbModule or an RbClass, not ${classNameOf(under)}`);
  }
  return `${under instanceof CrystalType ? under.className : nameOf(yield* view.options.ruby().send(under, "to_s", []))}::`;
}

function* wrap(view: View, given: Value, under: Value, option: (name: string) => Value): Conversation {
  const type = typeIn(given);
  const { exposed } = type;
  if (type.wrapping && !option("overwrite")) return null;
  if (!["object", "enum"].includes(dataKindOf(exposed))) {
    view.warn(`warning: ${exposed.toString()} is not wrapped: its values cross as Ruby's own`);
    return null;
  }
  const written = nameOf(option("written")).replace(/\(.*/s, "").replace(/.*::/, "");
  const name = option("name") === null ? (exposed.kind === "declared" ? type.facts.shownName : written) : nameOf(option("name"));
  const superclass = option("superclass");
  const wrapping = {
    name: (yield* prefixOf(view, under)) + name,
    bare: option("bare") === true,
    superclass: superclass === null ? undefined : typeIn(superclass),
    instanceExclusions: namesIn(option("instance_exclusions")),
    classExclusions: namesIn(option("class_exclusions")),
    constantExclusions: namesIn(option("constant_exclusions")),
    ignoreAncestors: option("ancestors") === false,
    enumMethods: option("enum_methods") === true,
  };
  const shown = [...view.knownTypes()].filter(({ describedSuperclass }) => describedSuperclass !== undefined);
  const parentsBefore = new Map(shown.map((each) => [each, each.superclass]));
  wrapAll(type, wrapping, option("overwrite") === true, option("verbose") === true);
  warnOfOrphans(view, parentsBefore);
  // A type that waits may have gained a parent, and with it class methods.
  for (const each of view.knownTypes()) if (each.describedSuperclass === undefined) each.refresh();
  const ruby = view.options.ruby();
  view.waiting.push({ type, name, under: under ?? undefined });
  const known = [...view.knownTypes()];
  if (ruby.depth > 0 || view.options.library || !known.some(lacksParent)) yield* defineWaiting(view);
  // Constants have the values of this moment, however long the definition waits.
  else for (const each of known) if (each.wrapping) each.constants();
  const { pointerType } = view;
  if (!pointerType.wrapping) {
    pointerType.wrap({});
    yield* ruby.define(pointerType, pointerType.className);
  }
  return null;
}

/** The macro has split `Geo.dist` into the receiver `Geo` and the target "dist". */
function receiverOf(value: Value): Receiver | null {
  if (value === null || value instanceof CrystalType || value instanceof CrystalInstance) return value;
  throw refusal("TypeError", `a wrapped function must belong to a type or an object, not ${classNameOf(value)}`);
}

function* addMethod(view: View, given: Value, option: (name: string) => Value): Conversation {
  const type = typeIn(given);
  const side = nameOf(option("side")) as Side;
  const name = nameOf(option("name"));
  const arity = option("block_arity") as number | null;
  const context = option("context");
  const receiver = side === "class" && name !== "new" ? receiverOf(option("receiver")) : undefined;
  const wrapping = {
    type: type.exposed,
    context: context instanceof CrystalType ? context.exposed : type.exposed,
    target: nameOf(option("target")),
    receiver: receiver && receiver.crystalType,
    regular: nameOf(option("regular")),
    keywords: nameOf(option("keywords")),
    block: arity === null ? undefined : { arity, result: nameOf(option("block_result")) },
    storesBlock: option("stores_block") === true,
    returnsNil: option("returns_nil") === true,
  };
  type.add(side, name, wrapping, receiver?.value);
  yield* view.options.ruby().define(type, null);
  return null;
}

export const WRAPPING: Record<string, Operation> = {
  wrap: (view, [, type, under, options]) => wrap(view, type, under, optionsOf(options)),
  add_method: (view, [, type, options]) => addMethod(view, type, optionsOf(options)),
  add_constant: (view, [, owner, name, value]) => view.options.ruby().send(owner, "const_set", [name, value], undefined, undefined, UNUSED),
};
