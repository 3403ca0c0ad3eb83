/** Finding the assignments to instance and class variables that a type's own code makes. */
import { spanOf } from "../../../source/source.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { childrenOf } from "../../syntax/index.js";
import { overloadsOf } from "./overloads.js";
import type { Method } from "../model/members.js";
import { declarationOf } from "../model/types.js";
import type { DeclaredType, NominalType } from "../model/types.js";
import { findMacro } from "./macros.js";
import { isUserCode, typeRecord } from "./records.js";
import type { VariableStatement } from "./records.js";
import { scopeOf, unlessInvalid } from "./type-expressions.js";

export interface Assignment {
  name: string;
  /** An UninitializedVar stands for a value of its type. */
  value: ast.Node;
  /** In `@a, @b = pair`, the variable's place in the tuple. */
  element?: number;
  /** Absent in the type's body. */
  method?: Method;
  span: Span;
}

export const isMacroCode = (node: ast.Node): boolean => /^Macro(Expression|If|For|Verbatim)$/.test(node.kind);

export function someNode(node: ast.Node, test: (node: ast.Node) => boolean): boolean {
  return test(node) || (!isMacroCode(node) && childrenOf(node).some((child) => someNode(child, test)));
}

const isSelfCall = (node: ast.Node, name: string): boolean => node.kind === "Call" && !node.receiver && node.name === name;

/** Errors do not stop a preview, so a macro that never ends has to be cut short. */
const MAX_PREVIEW_DEPTH = 4;

const expansionDepth = ({ source: { expansion } }: Span): number => (expansion ? 1 + expansionDepth(expansion.call) : 0);

/**
 * Expands macro code or a macro call ahead of inference, which expands it again, so this time it prints and reports nothing.
 * Gives undefined for any other node, and for code that cannot be expanded yet.
 */
export function previewExpansion(node: ast.Node, def: ast.Def | undefined, type: NominalType): ast.Node | undefined {
  const { program } = type;
  const macro = node.kind === "Call" && !node.receiver ? findMacro(node, def?.receiver || !def ? type.metaclass : type) : undefined;
  if ((!macro && !isMacroCode(node)) || expansionDepth(node) >= MAX_PREVIEW_DEPTH + (def ? expansionDepth(def) : 0)) return undefined;
  const { print } = program.options;
  program.options.print = () => {};
  try {
    const context = { program, type, scope: scopeOf(type), def, locals: def?.params.map(({ name }) => name) ?? [] };
    return unlessInvalid(() =>
      macro ? context.program.macros.expandCall(macro, node as ast.Call, context) : context.program.macros.expandInline(node, context),
    );
  } finally {
    program.options.print = print;
  }
}

/** A redefined method is gone, unless a later one may reach it with `previous_def`. */
function isLive(method: Method): boolean {
  const { owner, def } = method;
  const type = declarationOf(owner)!;
  const all = (owner.kind === "metaclass" ? type.classMethods : type.methods).get(def.name)!;
  const later = all.slice(all.indexOf(method) + 1);
  if (later.length === 0 || overloadsOf(owner, def.name).includes(method)) return true;
  return later.some((other) => someNode(other.def.body, (node) => isSelfCall(node, "previous_def")));
}

function collect(root: ast.Node, method: Method | undefined, found: Assignment[]): void {
  const add = (target: ast.Node, value: ast.Node, element?: number): void => {
    if (target.kind !== "InstanceVar" && target.kind !== "ClassVar") return;
    found.push({ name: target.name, value, element, method, span: spanOf(target) });
  };
  const visit = (node: ast.Node): void => {
    if (node.kind === "Assign" || (node.kind === "OpAssign" && (node.op === "||" || node.op === "&&"))) add(node.target, node.value);
    else if (node.kind === "UninitializedVar") add(node.target, node);
    else if (node.kind === "MultiAssign" && node.targets.every(({ kind }) => kind !== "Splat")) {
      const { targets, values } = node;
      targets.forEach((target, index) => (values.length === targets.length ? add(target, values[index]) : add(target, values[0], index)));
    }
    if (!isMacroCode(node)) childrenOf(node).forEach(visit);
    // Macro code that asks about `@type` would need the very variables that are being looked for.
    if (method?.def.name !== "initialize" || method.def.macroDef || !isUserCode(method.def)) return;
    const expanded = previewExpansion(node, method.def, declarationOf(method.owner)!);
    if (expanded) visit(expanded);
  };
  visit(root);
}

const collected = new WeakMap<Method | VariableStatement, Assignment[]>();

function assignmentsIn(code: Method | VariableStatement): Assignment[] {
  let found = collected.get(code);
  if (found) return found;
  collected.set(code, (found = []));
  if ("def" in code) collect(code.def.body, code, found);
  else if (code.value) {
    found.push({ name: code.name, value: code.value, span: code.span });
    collect(code.value, undefined, found);
  }
  return found;
}

/** An instance variable that a class method assigns, which is a mistake. */
export function classSideAssignment(type: DeclaredType): Assignment | undefined {
  const classMethods = typeRecord(type).code.filter((code) => "def" in code && code.owner.kind === "metaclass");
  return classMethods.flatMap(assignmentsIn).find(({ name }) => !name.startsWith("@@"));
}

/** The assignments in a type's body and methods, by variable, in the order that the variables first appear. */
export function assignmentsOf(type: DeclaredType): Map<string, Assignment[]> {
  const byName = new Map<string, Assignment[]>();
  for (const code of typeRecord(type).code) {
    const assignments = assignmentsIn(code);
    if (assignments.length === 0 || ("def" in code && !isLive(code))) continue;
    for (const assignment of assignments) {
      const { name } = assignment;
      if (!name.startsWith("@@") && assignment.method?.owner.kind === "metaclass") continue;
      if (!byName.get(name)?.push(assignment)) byName.set(name, [assignment]);
    }
  }
  return byName;
}
