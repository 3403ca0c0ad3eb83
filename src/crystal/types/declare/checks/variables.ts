/** Checks on the variables that a type declares: that it may have them, and that each has a usable type. */
import { fail } from "../../../../source/diagnostic.js";
import { classSideAssignment } from "../assignments.js";
import { classVariable, classVariableNames, missingClassVariable } from "../class-variables.js";
import { firstOwner, instanceVariables, missingInstanceVariable, statementsOf, variablesRefusal } from "../instance-variables.js";
import { hasUserCode, isUserCode, typeRecord } from "../records.js";
import { isSubtype } from "../../model/hierarchy.js";
import type { DeclaredType } from "../../model/types.js";

export function checkInstanceVariables(type: DeclaredType): void {
  const { program } = type;
  for (const module of type.extends) {
    const [variable] = instanceVariables(module).values();
    if (variable) {
      fail(
        variable.span,
        `can't declare instance variables in ${declarerOf(module.declaration, variable.name)} because ${type} extends it`,
      );
    }
  }
  // A reopened library type is left alone until it is used, unless the user's code may have given it variables.
  const isLibrary = !type.spans.every(isUserCode) || type.root;
  if (isLibrary && type.includes.every(({ declaration }) => !declaration.spans.some(isUserCode)) && !hasUserCode(type)) return;
  const misplaced = classSideAssignment(type);
  if (misplaced) missingInstanceVariable(type.metaclass, misplaced.name, misplaced.span);

  const variables = instanceVariables(type);
  for (const { name, span, annotations } of statementsOf(type)) {
    if (!variables.has(name)) missingInstanceVariable(type, name, span);
    const owner = annotations.length > 0 ? firstOwner(type, name) : type;
    if (owner !== type) fail(span, `can't annotate ${name} in ${type} because it was first defined in ${owner}`);
  }
  for (const { name, span, type: variableType } of variables.values()) {
    if (!isUserCode(span) || firstOwner(type, name) !== type) continue;
    if (type.root || variablesRefusal(type)) fail(span, `can't declare instance variables in ${type}`);
    const isDeclared = statementsOf(type).some((statement) => statement.name === name && statement.declaredType);
    if (variableType === program.nil && type.form !== "module" && !isDeclared && declarerOf(type, name) === type) {
      fail(
        span,
        `instance variable ${name} of ${type} was inferred to be Nil, but Nil alone provides no information`,
        `Declare it: ${name} : Type?`,
      );
    }
  }
}

/** The innermost included module that has the variable, or else the type itself. */
function declarerOf(type: DeclaredType, name: string): DeclaredType {
  const module = type.includes.find((included) => instanceVariables(included).has(name));
  return module ? declarerOf(module.declaration, name) : type;
}

export function checkClassVariables(type: DeclaredType): void {
  if (hasUserCode(type)) for (const name of classVariableNames(type)) classVariable(type, name);
  for (const { name, span } of typeRecord(type).variables) {
    if (name.startsWith("@@") && isUserCode(span) && !classVariable(type, name)) missingClassVariable(type, name, span);
  }
}

export function checkClassVariableValues(type: DeclaredType): void {
  for (const { name, span } of typeRecord(type).variables) {
    const variable = name.startsWith("@@") && isUserCode(span) ? classVariable(type, name) : undefined;
    if (variable && !variable.initializer && !isSubtype(type.program.nil, variable.type)) {
      fail(span, `class variable '${name}' of ${type} is not nilable (it's ${variable.type}) so it must have an initializer`);
    }
  }
}
