/**
 * Which methods a peer's subclass may override.
 *
 * An object of such a subclass has its Crystal parent's type, and its methods first ask whether the peer takes the call.
 * An abstract class or a module can have no objects, so it gets a carrier: a concrete type below it that the program's own
 * code never sees, neither among `subclasses` nor in an exhaustive `case`.
 */
import { writtenSpan } from "../../../source/source.js";
import type { Method } from "./members.js";
import type { Program } from "./program.js";
import { declarationOf } from "./types.js";
import type { DeclaredType, Type } from "./types.js";

export class Overrides {
  /** The types whose own methods may be overridden. */
  readonly owners = new Set<DeclaredType>();
  /** By the type that each stands for. */
  readonly carriers = new Map<Type, DeclaredType>();
  readonly carried = new Map<Type, Type>();
  /** What a carrier has in place of each abstract method. */
  readonly supplied = new Map<Method, Method>();
  readonly isSupplied = new Set<Method>();
}

const byProgram = new WeakMap<Program, Overrides>();

/** Undefined for a program that no peer subclasses, which so pays nothing. */
export const overridesOf = (program: Program): Overrides | undefined => byProgram.get(program);

export const startOverrides = (program: Program): Overrides =>
  byProgram.get(program) ?? byProgram.set(program, new Overrides()).get(program)!;

/** Whether it is a carrier, or the class of one. */
export const isCarrier = (type: Type): boolean => overridesOf(type.program)?.carried.has(declarationOf(type)!) === true;

/** Names one type's own method, with all its overloads. */
export type OverrideKey = `${number} ${string}`;

export const overrideKey = (owner: Type, name: string): OverrideKey => `${owner.id} ${name}`;

const LIFECYCLE = new Set(["initialize", "finalize", "rb_initialize", "rb_finalize", "rb_ref_id"]);

/** A method that yields is copied into its caller, with the block in the place of each `yield`. */
export const yields = ({ def }: Method): boolean => !def.capturesBlock && (def.yieldArity !== undefined || def.blockParam !== undefined);

/**
 * Making a proc of such a block slows the caller, so only an abstract method lends it to a peer. It must give the types of the
 * block's parameters, which no body shows.
 */
export const withholdsBlock = (method: Method): boolean => yields(method) && !(method.def.abstract && method.def.blockParam?.restriction);

/** Whether the method could be overridden if its type were subclassed. */
export function suitsOverriding({ def, visibility }: Method): boolean {
  return def.abstract === true || (visibility === "public" && !writtenSpan(def).source.library && !LIFECYCLE.has(def.name));
}

export function isOverridable(method: Method, self: Type): boolean {
  const overrides = overridesOf(self.program);
  if (!overrides || method.owner.kind === "metaclass" || self.kind === "metaclass") return false;
  if (overrides.isSupplied.has(method)) return true;
  return overrides.owners.has(method.owner) && declarationOf(self)?.form === "class" && suitsOverriding(method) && !yields(method);
}
