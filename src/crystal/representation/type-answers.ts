/** What a static type says of the answer to a type test, or of a value's truth. */
import { isSubtype } from "../types/model/hierarchy.js";
import { asInstanceOf, devirtualize, isModule, isUninstantiated, membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";

/** Whether the type stands for others, of which later code can add more. */
export const isOpen = (type: Type): boolean =>
  type.kind === "virtual" || isModule(type) || isUninstantiated(type) || (type.kind === "metaclass" && type.instance.kind === "virtual");

/** Whether a value of this static type can have the concrete type `leaf`. */
export const admits = (type: Type, leaf: Type): boolean =>
  membersOf(type).some((member) => member === leaf || (isOpen(member) && isSubtype(leaf, member)));

/** Whether a value of the concrete type `leaf` passes the test. */
export const passesTest = (leaf: Type, target: Type, exact = false): boolean =>
  exact ? membersOf(target).some((each) => devirtualize(each) === leaf) : isSubtype(leaf, target);

/** The members of a type that may fail the test. */
export const misfitsOf = (type: Type, target: Type, exact: boolean): Type[] =>
  membersOf(type).filter((member) => (exact && isOpen(member)) || !passesTest(member, target, exact));

/** Undefined if it depends on the value. */
export function staticAnswer(type: Type, target: Type, exact: boolean): boolean | undefined {
  const misfits = misfitsOf(type, target, exact);
  if (misfits.length === 0) return true;
  return misfits.length === membersOf(type).length && !misfits.some(isOpen) ? false : undefined;
}

/** The ways in which a value of this type can be falsey. */
export function falseyKinds(type: Type): { nil: boolean; bool: boolean; pointers: Type[] } {
  const { program } = type;
  return {
    nil: admits(type, program.nil) || type === program.void,
    bool: admits(type, program.bool),
    pointers: membersOf(type).filter((member) => asInstanceOf(member, program.pointer)),
  };
}
