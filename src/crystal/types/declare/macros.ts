/** Declaring macros and hooks, and finding the macro that a call means. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { ancestorsOf } from "../model/hierarchy.js";
import type { AnnotationUse, MacroMethod } from "../model/members.js";
import { declarationOf } from "../model/types.js";
import type { DeclaredType, Type } from "../model/types.js";
import { fileScope, homeOf, isTopLevel, programRecord, typeRecord } from "./records.js";
import type { HookName } from "./records.js";

const HOOK_PARAMETERS = new Map([
  ["inherited", 0],
  ["included", 0],
  ["extended", 0],
  ["finished", 0],
  ["method_added", 1],
  ["method_missing", 1],
]);

export function declareMacro(
  macro: ast.Macro,
  scope: DeclaredType,
  visibility: ast.Visibility,
  annotations: readonly AnnotationUse[],
): void {
  const { name } = macro;
  if (visibility === "protected") fail(macro, "can only use 'private' for macros");
  const expected = HOOK_PARAMETERS.get(name);
  if (expected !== undefined && macro.params.length !== expected) {
    fail(macro, `wrong number of parameters for macro '${name}' (given ${macro.params.length}, expected ${expected})`);
  }
  const isHook = expected !== undefined && name !== "method_missing";
  const owner = isHook ? scope : homeOf(scope, visibility, macro);
  const declared = { macro, owner, visibility, annotations };
  const record = programRecord(scope.program);
  if (name === "finished") record.finishedHooks.push(declared);
  else if (isHook) typeRecord(owner).hooks.push({ name: name as HookName, macro: declared });
  else {
    const overloads = owner.macros.get(name) ?? [];
    const redefined = overloads.findIndex((other) => signatureOf(other.macro) === signatureOf(macro));
    overloads[redefined < 0 ? overloads.length : redefined] = declared;
    owner.macros.set(name, overloads);
    record.macroNames.add(name);
  }
}

/** Macros overload by the number of their parameters and the names of those that must be passed by name. */
function signatureOf({ params, splatIndex, doubleSplat }: ast.Macro): string {
  const named = splatIndex === undefined ? [] : params.slice(splatIndex + 1).map(({ externalName }) => externalName);
  return [params.length, splatIndex, doubleSplat !== undefined, ...named.sort()].join();
}

/** The types whose macros a scope sees, nearest first. A module sees those of Object, such as `getter`. */
function macroOwners(scope: Type): DeclaredType[] {
  const type = declarationOf(scope);
  if (!type) return [scope.program.object];
  const owners = ancestorsOf(type).map((ancestor) => declarationOf(ancestor)!);
  return type.form === "module" && !isTopLevel(type) ? [...owners, ...macroOwners(scope.program.object)] : owners;
}

/** The macros of that name in the scope's ancestors, then at the top level; with `at`, also those private to that file. */
export function macrosNamed(scope: Type, name: string, at?: Span): MacroMethod[] {
  const { program } = scope;
  if (!programRecord(program).macroNames.has(name)) return [];
  const owners = new Set([...macroOwners(scope), ...(name === "method_missing" ? [] : macroOwners(program.top))]);
  return [...owners, at && fileScope(program, at)].flatMap((owner) => owner?.macros.get(name) ?? []);
}

/** `scope` is the type of `self`, or the type that the call's receiver names. */
export function findMacro(call: ast.Call, scope: Type): MacroMethod | undefined {
  const { program } = scope;
  const { name, receiver } = call;
  if (!programRecord(program).macroNames.has(name)) return undefined;
  if (receiver && receiver.kind !== "Path" && receiver.kind !== "Generic") return undefined;
  const accepting = (owner: DeclaredType | undefined): MacroMethod | undefined =>
    owner?.macros.get(name)?.find(({ macro }) => !program.macros.mismatch(macro, call));

  const type = declarationOf(scope);
  if (!call.global && !(type && isTopLevel(type))) {
    const onClass = receiver !== undefined || scope.kind === "metaclass";
    for (const owner of macroOwners(scope)) {
      const found = accepting(owner);
      if (found?.visibility === "private" && receiver) fail(call, `private macro '${name}' called for ${type}`);
      if (found) return found;
      if ((onClass ? owner.classMethods : owner.methods).has(name)) return undefined;
      if (onClass && name === "new" && owner.methods.has("initialize")) return undefined;
    }
  }
  if (receiver) return undefined;
  const file = fileScope(program, call);
  if (file?.methods.has(name)) return accepting(file);
  return (
    accepting(file) ??
    macroOwners(program.top)
      .map(accepting)
      .find((found) => found !== undefined)
  );
}
