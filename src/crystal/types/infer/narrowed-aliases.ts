/**
 * A failed `is_a?` takes nothing away from a recursive alias in Crystal. Here it does, so the rest has to become
 * the alias again where it would be a type argument: `Array(Tree)` is a Tree, and an array of part of one is not.
 */
import type { Type } from "../model/types.js";

const aliases = new WeakMap<Type, Type>();

const mentions = (type: Type, alias: Type): boolean =>
  type === alias || (type.kind === "instance" && type.args.some((arg) => mentions(arg, alias)));

/** The alias that the type is a rest of, or else the type. */
export const unnarrowed = (type: Type): Type => aliases.get(type) ?? type;

/** A rest with no recursive member left is a type that other code may well mean by itself. */
export function noteNarrowing(whole: Type, rest: Type): void {
  const alias = unnarrowed(whole);
  if (alias.kind !== "union" || alias.aliasName === undefined || rest.kind !== "union") return;
  if (rest.members.some((member) => mentions(member, alias)) && !rest.members.every((member) => mentions(member, alias)))
    aliases.set(rest, alias);
}
