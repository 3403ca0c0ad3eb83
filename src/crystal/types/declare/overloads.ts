/** Orders the methods of one name in one type, strictest first, and drops those that were redefined. */
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { acceptsShape, positionalRange, takesBlock } from "../../syntax/signatures.js";
import { ancestorsOf, isSubtype } from "../model/hierarchy.js";
import type { Method, TypeScope } from "../model/members.js";
import { declarationOf, methodsOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { lookupPath } from "./names.js";
import { isUserCode } from "./records.js";
import { resolveType, unlessInvalid, writtenMembers } from "./type-expressions.js";

const ordered = new WeakMap<Method[], { count: number; methods: Method[] }>();
const replaced = new WeakMap<Method, Method>();

export function overloadsOf(owner: Type, name: string): Method[] {
  const defined = methodsOf(owner)?.get(name);
  if (!defined || defined.length < 2) return defined ?? [];
  let entry = ordered.get(defined);
  if (!entry) ordered.set(defined, (entry = { count: 0, methods: [] }));
  while (entry.count < defined.length) {
    const method = defined[entry.count++];
    entry.methods = withOverload(entry.methods, method);
  }
  return entry.methods;
}

/** The methods that suit the call's shape, in the nearest ancestor that has any. Types are not looked at. */
export function methodsByShape(call: ast.Call, receiver: Type): Method[] {
  for (const ancestor of ancestorsOf(receiver)) {
    const methods = overloadsOf(ancestor, call.name).filter(({ def }) => acceptsShape(def, call));
    if (methods.length > 0) return methods;
  }
  return [];
}

/** What `previous_def` calls. */
export function previousDefinition(method: Method): Method | undefined {
  overloadsOf(method.owner, method.def.name);
  return replaced.get(method);
}

/** The list with a method in its place, instead of one with the same signature. */
export function withOverload(methods: Method[], method: Method): Method[] {
  const same = methods.findIndex((other) => isAsStrict(method, other) && isAsStrict(other, method));
  if (same >= 0) {
    if (methods[same].def.name === method.def.name) replaced.set(method, methods[same]);
    return methods.with(same, method);
  }
  const looser = methods.findIndex((other) => isAsStrict(method, other));
  return looser < 0 ? [...methods, method] : methods.toSpliced(looser, 0, method);
}

const namedOnly = (def: ast.Def): ast.Arg[] => (def.splatIndex === undefined ? [] : def.params.slice(def.splatIndex + 1));

function positionalRestriction(def: ast.Def, index: number): ast.Node | undefined {
  const restriction = def.params[Math.min(index, def.splatIndex ?? index)].restriction;
  return restriction?.kind === "Splat" ? undefined : restriction;
}

const openness = (def: ast.Def): number => (def.doubleSplat ? 2 : 0) + (def.splatIndex === undefined ? 0 : 1);

/** Whether `a` should be tried no later than `b`. */
function isAsStrict(a: Method, b: Method): boolean {
  if (takesBlock(a.def) !== takesBlock(b.def)) return false;
  const [[minA, maxA], [minB, maxB]] = [positionalRange(a.def), positionalRange(b.def)];
  // The library is written for an order that goes by restrictions alone. Crystal looks at splats first.
  const bySplats = isUserCode(a.def) && isUserCode(b.def);
  if (minA > maxB || minB > maxA) return bySplats && minA > maxB && b.def.doubleSplat !== undefined;
  if (bySplats && openness(a.def) !== openness(b.def)) return openness(a.def) < openness(b.def);
  const pairs: [ast.Node | undefined, ast.Node | undefined][] = [];
  const shared = Math.min(maxA, maxB, Math.max(a.def.params.length, b.def.params.length));
  for (let index = 0; index < shared; index++) pairs.push([positionalRestriction(a.def, index), positionalRestriction(b.def, index)]);
  const [namedA, namedB] = [namedOnly(a.def), namedOnly(b.def)];
  for (const param of namedB) {
    const twin = namedA.find(({ externalName }) => externalName === param.externalName);
    if (twin) pairs.push([twin.restriction, param.restriction]);
    else if (!param.defaultValue && !a.def.doubleSplat) return false;
  }
  if (a.def.doubleSplat && b.def.doubleSplat) pairs.push([a.def.doubleSplat.restriction, b.def.doubleSplat.restriction]);
  if (!pairs.every(([left, right]) => isWithin(left, a, right, b))) return false;
  if (!pairs.every(([left, right]) => isWithin(right, b, left, a))) return true;

  const requires = (params: ast.Arg[], name: string): boolean => params.some((param) => param.externalName === name && !param.defaultValue);
  if (namedB.some((param) => !param.defaultValue && !requires(namedA, param.externalName))) return false;
  if (namedA.some((param) => !param.defaultValue && !requires(namedB, param.externalName))) return true;
  if (namedA.some((param) => !namedB.some(({ externalName }) => externalName === param.externalName)) && !b.def.doubleSplat) return false;
  if (a.def.doubleSplat && !b.def.doubleSplat) return false;
  if (minA !== minB) return minA > minB;
  if (maxA !== maxB) return maxA < maxB;
  return maxA !== Infinity || a.def.splatIndex! >= b.def.splatIndex!;
}

function scopeOf({ owner }: Method): TypeScope {
  const type = declarationOf(owner)!;
  return { owner: type, self: type };
}

function isFree(node: ast.Node | undefined, method: Method): boolean {
  if (!node || node.kind === "Underscore") return true;
  return node.kind === "Path" && node.names.length === 1 && method.def.freeVars?.includes(node.names[0]) === true;
}

/** The type that a restriction names, leaving out its type arguments. One that names nothing is reported when a call tries it. */
function headOf(node: ast.Node, method: Method): Type | undefined {
  const scope = scopeOf(method);
  const { program } = scope.owner;
  if (node.kind === "ProcNotation") return program.proc;
  if (node.kind === "Self") return scope.self;
  return unlessInvalid(() => {
    if (node.kind === "Metaclass") return isFree(node.instance, method) ? program.class : resolveType(node, scope);
    const found = node.kind === "Path" ? lookupPath(node, scope) : node.kind === "Generic" ? lookupPath(node.name, scope) : undefined;
    return found?.kind === "constant" ? undefined : found;
  });
}

function argumentsOf(node: ast.Node): (ast.Node | undefined)[] | undefined {
  if (node.kind === "Generic") return node.namedArgs?.map(({ value }) => value) ?? node.args;
  return node.kind === "ProcNotation" ? [...node.inputs, node.output] : undefined;
}

const keysOf = (node: ast.Node): string => (node.kind === "Generic" ? (node.namedArgs?.map(({ name }) => name).join() ?? "") : "");

/** Whether all that `left` admits, `right` admits too. */
function isWithin(left: ast.Node | undefined, a: Method, right: ast.Node | undefined, b: Method): boolean {
  if (!right || right.kind === "Underscore") return true;
  if (isFree(right, b)) return left !== undefined && left.kind !== "Underscore";
  if (!left || isFree(left, a)) return false;
  const [leftMembers, rightMembers] = [writtenMembers(left), writtenMembers(right)];
  if (leftMembers) return leftMembers.every((type) => isWithin(type, a, right, b));
  if (rightMembers?.some((type) => isWithin(left, a, type, b))) return true;
  if (left.kind === "Metaclass" && right.kind === "Metaclass") return isWithin(left.instance, a, right.instance, b);
  const [leftType, rightType] = [headOf(left, a), headOf(right, b)];
  if (!leftType || !rightType) return toSource(left) === toSource(right);
  if (rightType.kind === "parameter") return leftType === rightType || left.kind === "Self";
  if (left.kind === "Self" && right.kind === "Self") return true;
  if (left.kind === "Generic" && rightType.kind === "instance") return unlessInvalid(() => resolveType(left, scopeOf(a))) === rightType;
  if (!isSubtype(leftType, rightType)) return false;
  const [leftArgs, rightArgs] = [argumentsOf(left), argumentsOf(right)];
  if (!rightArgs) return true;
  if (!leftArgs) return leftType !== rightType;
  if (leftType !== rightType) return true;
  if (rightArgs.some((arg) => arg?.kind === "Splat") && !leftArgs.some((arg) => arg?.kind === "Splat")) return true;
  return (
    leftArgs.length === rightArgs.length &&
    keysOf(left) === keysOf(right) &&
    leftArgs.every((arg, index) => isWithin(arg, a, rightArgs[index], b))
  );
}
