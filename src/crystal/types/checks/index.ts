/** The checks that user types must pass whether or not the program uses them. */
import type { Alias } from "../model/members.js";
import type { DeclaredType } from "../model/types.js";
import { checkAbstractDefs } from "./abstract-defs.js";
import { checkInitializers } from "./initialize.js";
import { checkRecursiveAlias, checkRecursiveStruct } from "./recursive-structs.js";
import { checkClassVariables, checkInstanceVariables } from "./variables.js";

export function checkDeclarations(types: DeclaredType[], aliases: Alias[]): void {
  for (const check of [checkInstanceVariables, checkClassVariables, checkAbstractDefs, checkInitializers, checkRecursiveStruct]) {
    for (const type of types) if (type.form !== "annotation") check(type);
  }
  aliases.forEach(checkRecursiveAlias);
}
