/** The checks that user types must pass whether or not the program uses them. */
import type { Alias } from "../../model/members.js";
import type { DeclaredType } from "../../model/types.js";
import { checkAbstractDefs } from "./abstract-defs.js";
import { checkInitializers } from "./initialize.js";
import { checkRecursiveAlias, checkRecursiveStruct } from "./recursive-structs.js";
import { checkClassVariableValues, checkClassVariables, checkInstanceVariables } from "./variables.js";

/** Each runs over all types before the next starts, so that the error reported is the one that Crystal reports. */
const CHECKS = [
  checkInstanceVariables,
  checkClassVariables,
  checkClassVariableValues,
  checkAbstractDefs,
  checkInitializers,
  checkRecursiveStruct,
];

export function checkDeclarations(types: DeclaredType[], aliases: Alias[]): void {
  for (const check of CHECKS) {
    for (const type of types) if (type.form !== "annotation") check(type);
  }
  aliases.forEach(checkRecursiveAlias);
}
