/** Describes a Crystal type to a peer. */
import { CompileFailure } from "../../crystal/diagnostic.js";
import { wideInt } from "../../runtime/values.js";
import { instanceVariables } from "../../crystal/types/declare/index.js";
import { ancestorsOf } from "../../crystal/types/model/hierarchy.js";
import type { Constant } from "../../crystal/types/model/members.js";
import { qualifiedName } from "../../crystal/types/model/type-names.js";
import { isEnum, isModule, isNominal, isUninstantiated } from "../../crystal/types/model/types.js";
import type { Type } from "../../crystal/types/model/types.js";
import { GuestError, driveBlocking, settle } from "../../exchange/index.js";
import type { MethodDescription, TypeDescription, Value } from "../../exchange/index.js";
import { obstacleIn } from "../calls/crystal-method.js";
import type { Side } from "../surface/annotations.js";
import { isUserType, membersIn } from "../surface/members.js";
import type { MethodGroup } from "../surface/methods.js";
import { signatureText } from "../surface/signature.js";
import type { CrystalType } from "./crystal-type.js";

const RUBY_ENUMERABLE = new Set(
  `all? any? chain chunk chunk_while collect collect_concat compact count cycle detect drop drop_while each_cons
  each_entry each_slice each_with_index each_with_object entries filter filter_map find find_all
  find_index first flat_map grep grep_v group_by
  include? inject lazy map max max_by member? min min_by minmax minmax_by none? one? partition reduce reject reverse_each select slice_after
  slice_before slice_when sort sort_by sum take take_while tally to_a to_h to_set uniq zip`.split(/\s+/),
);

const includes = (type: Type, module: string): boolean =>
  ancestorsOf(type).some((ancestor) => ancestor !== type && isNominal(ancestor) && qualifiedName(ancestor.declaration) === module);

/** An iterating method without a block is better served by the peer's own enumerator than by the library's Iterator. */
function enumerates(name: string, group: MethodGroup): boolean {
  if (group.library && !name.startsWith("each")) return false;
  const signatures = group.signatures();
  return signatures.some(({ iterates }) => iterates) && signatures.every(({ iterates, block, library }) => (block ? iterates : library));
}

const REMEDY = "Correct the restriction, or hide the method with @[Anyolite::Exclude]";
const warned = new WeakSet<object>();

function warnOnce(type: CrystalType, subject: object, name: string, reason: string): void {
  if (warned.has(subject)) return;
  warned.add(subject);
  type.view.warn(`warning: ${name} is not exposed: ${reason}`);
}

/** Warns of each overload that cannot be called, and tells whether any can. */
function isCallable(type: CrystalType, side: Side, name: string, group: MethodGroup): boolean {
  if (group.library) return true;
  return (
    group.signatures().filter((signature) => {
      const obstacle = obstacleIn(signature);
      if (obstacle)
        warnOnce(type, signature.origin ?? signature, type.label(side, signatureText(name, signature)), `${obstacle}. ${REMEDY}`);
      return !obstacle;
    }).length > 0
  );
}

function methodsOf(type: CrystalType, side: Side, enumerable: boolean): MethodDescription[] {
  return [...type.table(side)]
    .filter(([name, group]) => !(enumerable && group.yielding && RUBY_ENUMERABLE.has(name)) && isCallable(type, side, name, group))
    .map(([name, group]) => ({
      name,
      enumerates: enumerates(name, group),
      get signatures() {
        return group.signatures().map((signature) => signatureText(name, signature));
      },
    }));
}

function modulesOf({ exposed, view, wrapping }: CrystalType): CrystalType[] {
  if (wrapping?.bare) return [];
  const modules = ancestorsOf(exposed).filter((each) => each !== exposed && each.kind === "declared" && isModule(each) && isUserType(each));
  return modules.map((module) => view.typeFor(module)).filter(({ isWrapped }) => isWrapped);
}

/** The instance variables that have getters. */
function fieldsOf(type: CrystalType): string[] {
  const { exposed } = type;
  if (!isNominal(exposed) || !isUserType(exposed.declaration) || isEnum(exposed) || exposed.declaration.form === "module") return [];
  // An exception's fields can be read from the error that Ruby rescues, which a host may never have meant to hand over.
  if (!type.isWrapped && (type.view.options.guarded || isUninstantiated(exposed))) return [];
  const hasGetter = (name: string): boolean =>
    type
      .table("instance")
      .get(name)
      ?.signatures()
      .some(({ params, block }) => params.length === 0 && !block) ?? false;
  return [...instanceVariables(exposed).keys()].map((name) => name.slice(1)).filter(hasGetter);
}

function valueOf(type: CrystalType, constant: Constant): Value {
  const { view } = type;
  if (constant.enumValue !== undefined) return type.member(wideInt(constant.enumValue));
  const compiled = view.snippets.compile(constant.name, { scope: constant.owner });
  return driveBlocking(settle(view.frames.enter(view, compiled, [], view.exporters.of(compiled.type))));
}

/** Converts those not yet in `converted`. One that cannot be converted is left out with a warning. */
export function constantsOf(type: CrystalType, converted: Map<string, Value>, only?: string): Map<string, Value> {
  const { exposed, view } = type;
  const constants = new Map<string, Value>();
  const showsAll = type.isWrapped || exposed === view.program.top;
  if (exposed.kind !== "declared" || !(showsAll || isEnum(exposed))) return constants;
  for (const member of membersIn(exposed, { exclusions: type.wrapping?.constantExclusions, generics: view.options.library })) {
    const { name } = member;
    if (only !== undefined && name !== only) continue;
    if (member.kind === "type") {
      const nested = view.typeFor(member.type);
      if (member.type.kind === "instance") nested.wrapping ??= { name: type.crystalType ? `${type.className}::${name}` : name };
      constants.set(name, nested);
      continue;
    }
    try {
      if (!converted.has(name)) converted.set(name, valueOf(type, member.constant));
      constants.set(name, converted.get(name)!);
    } catch (error) {
      if (only !== undefined || !(error instanceof CompileFailure || error instanceof GuestError)) throw error;
      warnOnce(type, member.constant, type.crystalType ? `${type.className}::${name}` : name, error.message.split("\n")[0]);
    }
  }
  return constants;
}

export function describe(type: CrystalType): TypeDescription {
  const { exposed } = type;
  const form = isNominal(exposed) ? exposed.declaration.form : "class";
  const has = (name: string): boolean => type.table("instance").has(name);
  const enumerable = includes(exposed, "Enumerable") && has("each");
  return {
    name: type.className,
    kind: form === "annotation" ? "class" : form,
    superclass: type.superclass,
    modules: modulesOf(type),
    enumerable,
    comparable: includes(exposed, "Comparable") && has("<=>"),
    fields: fieldsOf(type),
    copyable: type.copyable,
    instanceMethods: methodsOf(type, "instance", enumerable),
    classMethods: methodsOf(type, "class", false),
    constants: type.constants(),
  };
}
