/** Describes a Crystal type to a peer. */
import type { Member, Side } from "../../image/surface.js";
import type { Compiled } from "../../runtime/context.js";
import type { Type } from "../../runtime/types.js";
import { CompileFailure } from "../../source/diagnostic.js";
import { wideInt } from "../../runtime/values.js";
import { GuestError, driveBlocking, settle } from "../../exchange/index.js";
import type { MethodDescription, TypeDescription, Value } from "../../exchange/index.js";
import type { CrystalType } from "./crystal-type.js";

const RUBY_ENUMERABLE = new Set(
  `all? any? chain chunk chunk_while collect collect_concat compact count cycle detect drop drop_while each_cons
  each_entry each_slice each_with_index each_with_object entries filter filter_map find find_all
  find_index first flat_map grep grep_v group_by
  include? inject lazy map max max_by member? min min_by minmax minmax_by none? one? partition reduce reject reverse_each select slice_after
  slice_before slice_when sort sort_by sum take take_while tally to_a to_h to_set uniq zip`.split(/\s+/),
);

const REMEDY = "Correct the restriction, or hide the method with @[Anyolite::Exclude]";

class Warnings {
  readonly given = new Set<string>();
}

function warnOnce({ view }: CrystalType, name: string, reason: string): void {
  const warned = view.context.state(Warnings).given;
  if (!warned.has(name)) view.warn(`warning: ${name} is not exposed: ${reason}`);
  warned.add(name);
}

/** Warns of each overload that cannot be called. */
function methodsOf(type: CrystalType, side: Side, enumerable: boolean): MethodDescription[] {
  const { context } = type.view;
  const surface = type.surface(side);
  let texts: string[][] | undefined;
  return context.ask("methodSummaries", surface).flatMap(({ name, yielding, enumerates = false, uncallable, obstacles = [] }, index) => {
    if (enumerable && yielding && RUBY_ENUMERABLE.has(name)) return [];
    for (const [signature, reason] of obstacles) warnOnce(type, type.label(side, signature), `${reason}. ${REMEDY}`);
    if (uncallable) return [];
    return {
      name,
      enumerates,
      get signatures() {
        return (texts ??= context.ask("signatureTexts", surface))[index];
      },
    };
  });
}

function modulesOf({ facts, view, wrapping }: CrystalType): CrystalType[] {
  return wrapping?.bare ? [] : facts.modules.map((module) => view.typeFor(module)).filter(({ isWrapped }) => isWrapped);
}

/** The instance variables that have getters. */
function fieldsOf(type: CrystalType): string[] {
  const { view, exposed, facts } = type;
  // An exception's fields can be read from the error that Ruby rescues, which a host may never have meant to hand over.
  if (!type.isWrapped && (view.options.guarded || exposed.isGeneric)) return [];
  const methods = view.context.ask("methodSummaries", type.surface("instance"));
  return facts.variables.filter((variable) => methods.some(({ name, getter }) => getter && name === variable));
}

function valueOf(
  type: CrystalType,
  { written, enumValue }: Member<Type> & { kind: "constant" },
  run?: (compiled: Compiled) => Value,
): Value {
  const { view } = type;
  if (enumValue !== undefined) return type.member(wideInt(BigInt(enumValue)));
  const compiled = view.snippets.compile(written, { scope: type.exposed });
  return run ? run(compiled) : driveBlocking(settle(view.frames.enter(view, compiled, [], view.exporters.of(compiled.type))));
}

/** Converts those not yet in `converted`. One that cannot be converted is left out with a warning. `run` stands in for running their code. */
export function constantsOf(
  type: CrystalType,
  converted: Map<string, Value>,
  only?: string,
  run?: (compiled: Compiled) => Value,
): Map<string, Value> {
  const { view } = type;
  const constants = new Map<string, Value>();
  if (!type.isWrapped && !type.isTopLevel && type.exposed.form !== "enum") return constants;
  const fullName = (name: string): string => (type.isTopLevel ? name : `${type.className}::${name}`);
  for (const member of type.members(view.options.library)) {
    const { name } = member;
    if (only !== undefined && name !== only) continue;
    if (member.kind === "type") {
      const nested = view.typeFor(member.type);
      if (member.type.kind === "instance") nested.wrapping ??= { name: fullName(name) };
      if (member.isHome && type.isTopLevel) nested.topLevelName = name;
      constants.set(name, nested);
      continue;
    }
    try {
      if (!converted.has(name)) converted.set(name, valueOf(type, member, run));
      constants.set(name, converted.get(name)!);
    } catch (error) {
      if (only !== undefined || !(error instanceof CompileFailure || error instanceof GuestError)) throw error;
      warnOnce(type, fullName(name), error.message.split("\n")[0]);
    }
  }
  return constants;
}

export function describe(type: CrystalType, constants?: Map<string, Value>): TypeDescription {
  const { exposed, facts } = type;
  const { form = "class" } = exposed;
  const has = (name: string): boolean => type.methodNames("instance").has(name);
  const enumerable = facts.enumerable && has("each");
  return {
    name: type.className,
    kind: form === "annotation" ? "class" : form,
    superclass: type.superclass,
    modules: modulesOf(type),
    enumerable,
    comparable: facts.comparable && has("<=>"),
    fields: fieldsOf(type),
    copyable: type.copyable,
    instanceMethods: methodsOf(type, "instance", enumerable),
    classMethods: methodsOf(type, "class", false),
    constants: constants ?? type.constants(),
  };
}
