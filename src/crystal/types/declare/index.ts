/**
 * The first semantic pass: what a program declares, and the look-ups that later passes make in it.
 *
 * Declaring only records. Aliases, variable types and method signatures are resolved when first asked for,
 * so a library type that a program never uses costs next to nothing.
 */
export { deprecationOf, warnDeprecated } from "./annotations.js";
export { classVariable, missingClassVariable } from "./class-variables.js";
export { evaluateInteger } from "./constant-numbers.js";
export { declarationCount } from "./count.js";
export { questionName } from "./enums.js";
export { declareFiles } from "./files.js";
export { firstOwner, fixVariables, instanceVariables, missingInstanceVariable, nilReason } from "./instance-variables.js";
export { findMacro, macrosNamed } from "./macros.js";
export { addMethod } from "./methods.js";
export { globalType, lookupPath, undefinedConstant } from "./names.js";
export { fileScope, isTopLevel } from "./records.js";
export {
  checkStorable,
  describeKind,
  instantiateChecked,
  isStorable,
  resolveType,
  resolveValueType,
  unlessInvalid,
  writtenMembers,
} from "./type-expressions.js";
