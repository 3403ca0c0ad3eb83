/** Which instance variables the `initialize` methods of a type set, going by their text. */
import type * as ast from "../../syntax/ast.js";
import { childrenOf } from "../../syntax/index.js";
import { overloadsOf } from "./overloads.js";
import { ancestorsOf } from "../model/hierarchy.js";
import type { Method } from "../model/members.js";
import { declarationOf } from "../model/types.js";
import type { DeclaredType } from "../model/types.js";
import { isMacroCode, previewExpansion } from "./assignments.js";
import { findMacro } from "./macros.js";

interface InitializerFacts {
  assigned: Set<string>;
  /** First assigned after `self` was handed out, so other code may have seen them unset. */
  late: Set<string>;
  /** Which of `super`, `previous_def` and `initialize` it calls. */
  delegates: Set<string>;
  /** Has macro code whose output is not known yet. */
  opaque: boolean;
}

export const DELEGATING_CALLS: ReadonlySet<string> = new Set(["super", "previous_def", "initialize"]);

export const selfUsedEarly = (name: string): string =>
  `'self' was used before initializing instance variable '${name}', rendering it nilable`;

export const isSelf = (node: ast.Node | undefined): boolean => node?.kind === "Var" && node.name === "self";

/** The instance variables that this very node assigns. */
export function assignedBy(node: ast.Node): string[] {
  if (node.kind === "Out") return node.value.kind === "InstanceVar" ? [node.value.name] : [];
  const targets =
    node.kind === "Assign" || node.kind === "UninitializedVar" ? [node.target] : node.kind === "MultiAssign" ? node.targets : [];
  return targets
    .map((target) => (target.kind === "Splat" ? target.value : target))
    .flatMap((target) => (target.kind === "InstanceVar" ? target.name : []));
}

const knownFacts = new WeakMap<Method, InitializerFacts>();

export function factsOf(method: Method): InitializerFacts {
  const known = knownFacts.get(method);
  if (known) return known;
  const facts: InitializerFacts = { assigned: new Set(), late: new Set(), delegates: new Set(), opaque: false };
  knownFacts.set(method, facts);
  const type = declarationOf(method.owner)!;
  let selfUsed = false;
  const assign = (name: string): unknown => facts.assigned.has(name) || (selfUsed ? facts.late : facts.assigned).add(name);
  const visit = (node: ast.Node): void => {
    if (isMacroCode(node) || (node.kind === "Call" && !node.receiver && findMacro(node, type))) {
      const expanded = method.def.macroDef ? undefined : previewExpansion(node, method.def, type);
      if (expanded) visit(expanded);
      else facts.opaque = true;
      return;
    }
    if (node.kind === "TypeOf" || node.kind === "OffsetOf" || (node.kind === "Call" && node.name === "class" && isSelf(node.receiver))) {
      return;
    }
    if (isSelf(node)) selfUsed = true;
    if (node.kind === "Call" && DELEGATING_CALLS.has(node.name) && (!node.receiver || isSelf(node.receiver))) {
      facts.delegates.add(node.name);
    }
    // Storing `self` in a variable hands it out only once that variable is set.
    if (node.kind === "Assign" && isSelf(node.value)) assignedBy(node).forEach(assign);
    childrenOf(node).forEach(visit);
    assignedBy(node).forEach(assign);
  };
  for (const { defaultValue, assigns } of method.def.params) {
    if (defaultValue) visit(defaultValue);
    if (assigns) assign(assigns);
  }
  visit(method.def.body);
  return facts;
}

/** The `initialize` methods that `new` reaches: the type's own, or else those of the nearest ancestor that has any. */
export function initializersOf(type: DeclaredType): readonly Method[] {
  const owner = ancestorsOf(type)
    .map((ancestor) => declarationOf(ancestor)!)
    .find(({ methods }) => methods.has("initialize"));
  return owner ? overloadsOf(owner, "initialize").filter(({ def }) => !def.abstract) : [];
}

function delegatesOf(method: Method, type: DeclaredType): Method[] {
  const { delegates } = factsOf(method);
  const chain = ancestorsOf(type).map((ancestor) => declarationOf(ancestor)!);
  const at = chain.indexOf(method.owner as DeclaredType);
  const owners = chain.filter(
    (_, index) => delegates.has("initialize") || (delegates.has("super") && index > at) || (delegates.has("previous_def") && index === at),
  );
  return owners.flatMap(({ methods }) => methods.get("initialize") ?? []);
}

/** Whether an `initialize` of `type` sets a variable, itself or through another `initialize`. Macro code only might. */
export function setsVariable(method: Method, name: string, type: DeclaredType): "yes" | "no" | "maybe" {
  const reached = new Set([method]);
  let answer: "no" | "maybe" = "no";
  for (const each of reached) {
    const { assigned, opaque } = factsOf(each);
    if (assigned.has(name)) return "yes";
    if (opaque) answer = "maybe";
    for (const other of delegatesOf(each, type)) reached.add(other);
  }
  return answer;
}
