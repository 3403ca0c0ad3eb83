/** Writes the Crystal snippet that makes one call. Its parameters are the receiver, the block, the view, then the arguments. */
import { FIRST_ARGUMENT, blockCall, crystalString, numbered } from "../../image/call-text.js";
import type { Entry } from "../../image/questions.js";
import type { Surface } from "../../image/surface.js";
import type { OpenProgram } from "./open-program.js";
import { globalType } from "../types/declare/index.js";
import type { Program } from "../types/model/program.js";
import { CompileFailure } from "../../source/diagnostic.js";
import { toSource } from "../syntax/index.js";
import { asProc } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { merge } from "../types/model/unions.js";
import { expectationOf, ofNode, ofProc } from "./expectations.js";
import { onlyReads } from "./only-reads.js";
import type { BlockUse, Parameter, Signature } from "./signature.js";

export const rbRefType = (program: Program): Type => globalType(program, "Anyolite::RbRef");

export interface PeerCall {
  signature: Signature;
  /** Undefined at the top level. */
  receiver?: Type;
  /** The parameter and the type of each argument. */
  bound: readonly Parameter[];
  types: readonly Type[];
  /** How many of the arguments came by position. */
  count: number;
  /** Names the method in errors. */
  label?: string;
  /** The block comes as a proc of this type. */
  procType?: Type;
}

/** The call that passes every parameter, if the restrictions settle all their types. */
export function fullCall(signature: Signature, { type, side }: Surface<Type>): PeerCall | undefined {
  const { params, splatIndex } = signature;
  const bound = params.filter(({ name }) => name !== "");
  const types = bound.map((param) => expectationOf(param, signature)).flatMap((each) => (each.kind === "exact" ? [each.type] : []));
  if (types.length < bound.length) return undefined;
  const count = splatIndex === undefined ? bound.length : splatIndex + (params[splatIndex].name === "" ? 0 : 1);
  const owner = type === type.program.top ? undefined : side === "class" ? type.metaclass : type;
  return { signature, receiver: signature.receiver ?? owner, bound, types, count };
}

/** Goes by position as far as it can, since setters and operators take no keywords. */
function argumentList({ signature, bound, count }: PeerCall): string[] {
  const variable = (index: number): string => `__${index + FIRST_ARGUMENT}`;
  const order = bound.slice(0, count).map((_, index) => index);
  for (const param of signature.params.slice(count, signature.splatIndex)) {
    if (!bound.includes(param)) break;
    order.push(bound.indexOf(param));
  }
  const keywords = bound.flatMap((param, index) => (order.includes(index) ? [] : [`${crystalString(param.name)}: ${variable(index)}`]));
  return [...order.filter((index) => !bound[index].dropped).map(variable), ...keywords];
}

/** Where the parameters are not the def's own, every one is passed, with its default as a typed variable. */
function rewrittenArguments({ signature, bound }: PeerCall, setup: string[], named: (type: Type) => string): string[] {
  return signature.params.map((param, index) => {
    const keyword = index >= (signature.namedFrom ?? Infinity) ? `${crystalString(param.name)}: ` : "";
    if (bound.includes(param)) return `${keyword}__${bound.indexOf(param) + FIRST_ARGUMENT}`;
    const expectation = expectationOf(param, signature);
    setup.push(
      `__default${index}${expectation.kind === "exact" ? ` : ${named(expectation.type)}` : ""} = ${toSource(param.defaultValue!)}`,
    );
    return `${keyword}__default${index}`;
  });
}

/** The type of a captured block, if its restriction settles it. As a proc, a peer's block keeps its identity. */
export function capturedType(signature: Signature): Type | undefined {
  const { block } = signature;
  if (!block?.captured || block.padded !== undefined || signature.rewritten) return undefined;
  const expectation = block.whole
    ? ofNode(block.whole, signature)
    : ofProc({ inputs: block.inputs ?? [], output: block.output }, signature);
  const isSettled = expectation.kind === "exact" && asProc(expectation.type) && (block.inputs ?? block.whole ?? block.arity === 0);
  return isSettled ? expectation.type : undefined;
}

/** The block's arity, and the types that its result may take, best first. */
function blockTyping(program: Program, block: BlockUse, signature: Signature): { arity: number | undefined; results: Type[] } {
  const rbRef = rbRefType(program);
  const whole = block.whole && ofNode(block.whole, signature);
  const proc = whole?.kind === "exact" ? asProc(whole.type) : undefined;
  if (proc) return { arity: proc.args.length - 1, results: proc.args.slice(-1) };
  const output = block.output && expectationOf({ name: "block", restriction: block.output }, signature);
  if (output?.kind === "exact") return { arity: block.arity, results: [output.type] };
  // Every RbRef is truthy, so nil and false stay themselves unless the method needs an RbRef.
  return { arity: block.arity, results: block.ignored ? [program.nil] : [merge(program, [rbRef, program.bool, program.nil]), rbRef] };
}

function blockCode({ signature, label }: PeerCall, arity: number | undefined, result: string): string {
  const names = Array.from({ length: arity ?? 0 }, (_, index) => `__item${index}`).join(", ");
  const params = arity === undefined ? "|*__items| " : names && `|${names}| `;
  const items = arity === undefined ? "__items" : names ? `{${names}}` : signature.block?.padded ? "{nil}" : "nil";
  return ` { ${params}${blockCall(result, "__2", "__1", items, label, signature.block?.scoped)} }`;
}

function compileWith(session: OpenProgram, request: PeerCall, block?: { arity: number | undefined; result: Type }): Entry<Type> {
  const { signature, receiver, procType } = request;
  const { opaque, nil } = session.program;
  const types: Type[] = [];
  const named = (type: Type): string => `Zoisite${types.push(type) - 1}`;
  const lines: string[] = [];
  const args = signature.rewritten ? rewrittenArguments(request, lines, named) : argumentList(request);
  if (procType) args.push("&__1");
  const call = `${receiver ? "__0." : "::"}${signature.target}${args.length > 0 ? `(${args.join(", ")})` : ""}`;
  lines.push(call + (block ? blockCode(request, block.arity, named(block.result)) : ""));
  if (signature.returnsNil) lines.push("nil");
  return session.compile(
    lines.join("\n"),
    {
      ...numbered([receiver ?? nil, procType ?? opaque, opaque, ...request.types], types),
      scope: signature.rewritten ? signature.scope.owner : undefined,
      makesProc: block && signature.block?.captured,
      privileged: signature.target === "new",
    },
    block && signature.iterates && !signature.block?.captured ? (call) => ({ onlyReads: onlyReads(call) }) : undefined,
  );
}

export function compileCall(session: OpenProgram, request: PeerCall): Entry<Type> {
  const { signature } = request;
  if (!signature.block || request.procType) return compileWith(session, request);
  const { arity, results } = blockTyping(session.program, signature.block, signature);
  try {
    return compileWith(session, request, { arity, result: results[0] });
  } catch (error) {
    if (!(error instanceof CompileFailure) || results.length === 1) throw error;
    return compileWith(session, request, { arity, result: results[1] });
  }
}
