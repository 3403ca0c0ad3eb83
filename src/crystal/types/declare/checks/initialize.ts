/** Checks that every `initialize` gives each variable that cannot be nil a value. */
import { fail } from "../../../../source/diagnostic.js";
import type { Span } from "../../../../source/source.js";
import type * as ast from "../../../syntax/ast.js";
import { assignmentsOf, isMacroCode, previewExpansion, someNode } from "../assignments.js";
import { DELEGATING_CALLS, assignedBy, initializersOf, selfUsedEarly, setsVariable, factsOf } from "../initializers.js";
import { contributorsOf, firstOwner, instanceVariables, statementsOf } from "../instance-variables.js";
import { findMacro } from "../macros.js";
import { hasUserCode, isUserCode } from "../records.js";
import { isSubtype } from "../../model/hierarchy.js";
import type { InstanceVariable, Method } from "../../model/members.js";
import type { DeclaredType } from "../../model/types.js";
import { PathChecker } from "./initialize-paths.js";

const omissions = new WeakMap<Method, { span: Span; message: string }>();

/** An `initialize` with macro code is held to setting every variable only if something calls it. */
export function checkCalledInitializer(method: Method): void {
  const omission = omissions.get(method);
  if (omission) fail(omission.span, omission.message);
}

export function checkInitializers(type: DeclaredType): void {
  if (type.form === "module" || type.form === "enum" || type.root) return;
  const isLibrary = !type.spans.every(isUserCode);
  if (isLibrary && !hasUserCode(type)) return;
  const required = [...instanceVariables(type).values()].filter(
    (variable) => !variable.initializer && !isSubtype(type.program.nil, variable.type),
  );
  if (required.length === 0) return;
  const methods = initializersOf(type);
  if (methods.length === 0) for (const variable of required) if (isUserCode(variable.span)) notInitialized(type, variable);
  for (const method of methods) {
    const checked = required.filter(({ span }) => isUserCode(span) || (isUserCode(method.def) && !isLibrary));
    for (const variable of checked) checkSets(type, method, variable);
    if (checked.length > 0 && isUserCode(method.def) && method.owner === type) new PathChecker(type, method, checked).check();
  }
}

function notInitialized(type: DeclaredType, { name, span }: InstanceVariable, hint?: string): never {
  const reason = "was not initialized directly in all of the 'initialize' methods, rendering it nilable";
  fail(span, `instance variable '${name}' of ${type} ${reason}. Indirect initialization is not supported.`, hint);
}

/** Now that the variables are known, macro code that goes over them can be expanded to see what it sets. */
function macroCodeOmits(type: DeclaredType, method: Method, name: string): boolean {
  const { def } = method;
  if (def.source.expansion || !isUserCode(def) || method.owner !== type || type.typeParams || type.abstract) return false;
  if (factsOf(method).delegates.size > 0) return false;
  const maySet = (node: ast.Node): boolean => {
    if (assignedBy(node).includes(name) || (node.kind === "Call" && DELEGATING_CALLS.has(node.name))) return true;
    if (!isMacroCode(node) && !(node.kind === "Call" && findMacro(node, type))) return false;
    const expansion = previewExpansion(node, def, type);
    return !expansion || someNode(expansion, maySet);
  };
  return !someNode(def.body, maySet);
}

function checkSets(type: DeclaredType, method: Method, variable: InstanceVariable): void {
  const { name } = variable;
  const owner = firstOwner(type, name);
  const isInherited = owner !== type;
  const isOwnMethod = contributorsOf(type).some(({ declaration }) => declaration === method.owner);
  if (isInherited && (!isOwnMethod || factsOf(method).delegates.has("super"))) return;
  const { def } = method;
  const head = { source: def.source, start: def.start, end: def.start + "def initialize".length };
  const answer = setsVariable(method, name, type);
  if (answer === "maybe" && macroCodeOmits(type, method, name)) {
    const message = `instance variable '${name}' of ${type} was not initialized in this 'initialize', rendering it nilable`;
    if (!omissions.has(method)) omissions.set(method, { span: head, message });
  }
  if (answer !== "no") return;
  if (isInherited) {
    const parent = owner.declaration;
    fail(
      head,
      `this 'initialize' doesn't initialize instance variable '${name}' of ${parent}, with ${type} < ${parent}, rendering it nilable`,
    );
  }
  if (factsOf(method).late.has(name)) notInitialized(type, variable, selfUsedEarly(name));
  const isDeclared = contributorsOf(type).some((each) => statementsOf(each).some((statement) => statement.name === name));
  if (isDeclared || !assignmentsOf(type).has(name)) notInitialized(type, variable);
  fail(
    head,
    `this 'initialize' doesn't explicitly initialize instance variable '${name}' of ${type}, rendering it nilable`,
    `Assign ${name} here as the other 'initialize' methods do, or declare it as nilable: ${name} : ${variable.type}?`,
  );
}
