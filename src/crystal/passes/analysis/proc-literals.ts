/** The literals that make the procs of each type. */
import type { Expr, FunctionBody } from "../../types/ir.js";
import type { Type } from "../../types/model/types.js";

const MOST_TOLD_APART = 6;

export class ProcLiterals {
  private readonly byType = new Map<Type, Set<FunctionBody>>();

  add({ type, function: literal }: Expr & { op: "proc" }): void {
    this.byType.set(type, (this.byType.get(type) ?? new Set()).add(literal));
  }

  /** The literals of a type, if there are so few that calls tell them apart. */
  toldApart(type: Type): FunctionBody[] {
    const literals = this.byType.get(type);
    return literals && literals.size > 1 && literals.size <= MOST_TOLD_APART ? [...literals] : [];
  }
}
