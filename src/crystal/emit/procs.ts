/**
 * Making procs and calling them.
 *
 * V8 inlines a closure only at a call that has seen no other literal's. So where a Proc type has a few literals, each
 * proc says which made it, and a call is written once for each. The copies do the same, so a wrong answer is only slower.
 */
import { shapeOf } from "../representation/shapes.js";
import type { FunctionBody } from "../types/ir.js";
import type { GenericInstance, Type } from "../types/model/types.js";
import type { Call } from "./intrinsics.js";
import type { Node, Writer } from "./writer.js";

const MOST_TOLD_APART = 6;

export class ProcLiterals {
  private readonly byType = new Map<Type, Set<FunctionBody>>();

  add({ type, function: literal }: Node<"proc">): void {
    this.byType.set(type, (this.byType.get(type) ?? new Set()).add(literal));
  }

  /** The literals of a type, if calls tell them apart. */
  toldApart(type: Type): FunctionBody[] {
    const literals = this.byType.get(type);
    return literals && literals.size > 1 && literals.size <= MOST_TOLD_APART ? [...literals] : [];
  }
}

export function procValue(writer: Writer, { type, function: literal }: Node<"proc">): string {
  const { surroundings, chunk } = writer;
  const { params, body } = writer.procParts(literal);
  if (surroundings.suspends(literal)) return `${chunk.support("suspendingProc")}(${writer.context}, function* (${params}) {\n${body}})`;
  const code = `((${params}) => {\n${body}})`;
  const index = surroundings.procLiterals.toldApart(type).indexOf(literal);
  return index < 0 ? code : `(${writer.scratch} = ${code}, $.literal = ${index}, $)`;
}

export function procCall(writer: Writer, { args: [proc, ...given], span, type }: Call): string {
  const { statements, surroundings } = writer;
  const inputs = (proc.type as GenericInstance).args;
  const suspends = surroundings.suspends(proc.type);
  const literals = suspends ? [] : surroundings.procLiterals.toldApart(proc.type);
  const lowerings = [() => writer.value(proc), ...given.map((arg, index) => () => writer.owned(arg, inputs[index]))];
  const isRepeated = suspends || literals.length > 0;
  const [callee, ...args] = statements.inOrder(lowerings.map((lower) => (isRepeated ? () => statements.hold(lower()) : lower)));
  const plain = (): string => `${writer.mark(span)}${callee}(${args.join(", ")})`;
  const cases = literals.slice(1).map((_, index) => `${callee}.literal === ${index} ? ${plain()} : `);
  if (suspends) cases.push(`${callee}.g ? yield* ${writer.mark(span)}${callee}.g(${args.join(", ")}) : `);
  return `(${cases.join("")}${plain()}${shapeOf(type) === "nil" ? ", null" : ""})`;
}
