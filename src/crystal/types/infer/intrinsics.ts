/** Library methods that have no Crystal body, because the emitter or the runtime implements them. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { resolveType } from "../declare/index.js";
import type { Expr, Intrinsic } from "../ir.js";
import { typeArgument } from "../model/generics.js";
import { isSubtype, virtualOf } from "../model/hierarchy.js";
import type { Method } from "../model/members.js";
import { compileTimeName } from "../model/type-names.js";
import { membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { Temporaries, between, cast, sequence } from "./build.js";
import { switchOnType } from "./fields.js";
import { Frame } from "./frame.js";
import { activationFor } from "./invoke.js";
import type { ResolvedCall } from "./invoke.js";
import { defaultValue } from "./method-body.js";
import { matchingFor } from "./resolution.js";
import type { Match } from "./resolution.js";

const intrinsics = new WeakMap<Method, Intrinsic | undefined>();

export function intrinsicOf(method: Method): Intrinsic | undefined {
  if (method.annotations.length === 0) return undefined;
  if (!intrinsics.has(method)) intrinsics.set(method, method.annotations.map(({ node }) => readIntrinsic(method.def, node)).find(Boolean));
  return intrinsics.get(method);
}

function readIntrinsic(def: ast.Def, annotation: ast.Annotation): Intrinsic | undefined {
  const kind = annotation.path.names.at(-1);
  const [argument] = annotation.args;
  if (kind !== "Primitive" && kind !== "Native" && kind !== "NativeCode") return undefined;
  if (!annotation.source.library) {
    return kind === "Primitive"
      ? fail(annotation, "@[Primitive] is not supported: it names a part of Crystal's native compiler")
      : undefined;
  }
  if (argument?.kind !== "StringLiteral" && argument?.kind !== "SymbolLiteral") fail(annotation, `@[${kind}] takes a name`);
  const option = (name: string): boolean => annotation.namedArgs?.some((arg) => arg.name === name) === true;
  if (kind === "Native") return { kind: "native", name: argument.value, suspends: option("suspends"), context: option("context") };
  return kind === "Primitive" ? { kind: "primitive", name: argument.value, method: def.name } : { kind: "code", template: argument.value };
}

/** The argument that is a union of numbers where the method takes any one number. A native must get it unboxed. */
function mixedNumberIndex({ site, match }: ResolvedCall): number {
  return site.args.findIndex(({ type }, index) => {
    const restriction = type.kind === "union" ? match.method.def.params[match.placement[index]]?.restriction : undefined;
    if (restriction?.kind !== "Path") return false;
    const { top, number, int, float } = type.program;
    // Each of these also has aliases for some of its members, such as `Int::Signed`.
    const named = top.names.get(restriction.names[0]);
    return named === number || named === int || named === float;
  });
}

export function callIntrinsic(frame: Frame, receiver: Expr | undefined, resolved: ResolvedCall, intrinsic: Intrinsic): Expr {
  const mixed = mixedNumberIndex(resolved);
  if (mixed < 0) return callWithLeaves(frame, receiver, resolved, intrinsic);
  const temporaries = new Temporaries();
  const self = receiver && temporaries.hold(receiver);
  const args = temporaries.holdAll(resolved.site.args);
  return temporaries.around(
    switchOnType(args[mixed], membersOf(args[mixed].type), false, (type) =>
      callIntrinsic(frame, self, { ...resolved, site: { ...resolved.site, args: args.with(mixed, cast(args[mixed], type)) } }, intrinsic),
    ),
  );
}

const resultTypes = new WeakMap<Match, Type>();

/** A native may give any subclass of a class that it names, but `self` and a free variable are exact. */
function resultType(def: ast.Def, { program, scope }: Frame): Type {
  const result = def.returnType ?? fail(def, `the intrinsic '${def.name}' needs a return type`);
  const declared = resolveType(result, scope);
  const named = result.kind === "Metaclass" ? result.instance : result;
  const exact = named.kind === "Self" || (named.kind === "Path" && def.freeVars?.includes(named.names[0]) === true);
  return declared === program.void ? program.nil : exact ? declared : virtualOf(declared);
}

/** A restriction admits an `Array(Int32)` as an `Array(Int32 | Float64)`, but the two are laid out differently, so nothing may keep it as one. */
function checkKeptArguments({ site, match }: ResolvedCall): void {
  const { owner, method, placement } = match;
  if (owner.kind !== "instance") return;
  site.args.forEach(({ type }, index) => {
    const restriction = method.def.params[placement[index]]?.restriction;
    const wanted = restriction?.kind === "Path" ? typeArgument(owner, restriction.names[0]) : undefined;
    if (wanted && !isSubtype(type, wanted) && String(type) !== String(wanted)) {
      fail(site.span, `type must be ${wanted.toString()}, not ${compileTimeName(type)}`);
    }
  });
}

function callWithLeaves(frame: Frame, receiver: Expr | undefined, resolved: ResolvedCall, intrinsic: Intrinsic): Expr {
  const { site, match, proc } = resolved;
  const { def, owner } = match.method;
  const selfType = receiver?.type ?? frame.program.top;
  const callee = (): Frame => new Frame(frame.unit, activationFor(selfType, resolved), frame.home);
  let type = resultTypes.get(match);
  if (!type) {
    checkKeptArguments(resolved);
    resultTypes.set(match, (type = resultType(def, callee())));
  }
  const inOrder = site.names.length === 0 && site.args.length >= def.params.length;
  const args = inOrder
    ? site.args
    : def.params.flatMap((param, index) => {
        const given = site.args.filter((_, at) => match.placement[at] === index);
        if (given.length > 0 || !param.defaultValue) return given;
        return [defaultValue(callee(), param, undefined, matchingFor(match, selfType, frame.unit.enumerate, match.freeVars))];
      });
  const takesReceiver = receiver !== undefined && owner.kind !== "metaclass";
  const call: Expr = { op: "intrinsic", type, intrinsic, args: between(takesReceiver ? receiver : undefined, args, proc), span: site.span };
  return receiver && !takesReceiver ? sequence([receiver, call]) : call;
}
