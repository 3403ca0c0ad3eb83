/**
 * Copies of mutable structs, and when one can be left out: a value that nothing else refers to is moved.
 * That is a new one, or a variable's own that is never read again.
 */
import { isConcreteStruct } from "../representation/shapes.js";
import type { Expr, Variable } from "../types/ir.js";
import { asInstanceOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import type { Chunk } from "./chunk.js";
import type { Mutability } from "./mutability.js";
import type { Usage } from "./summary.js";

export class Ownership {
  /** Variables that share their struct with something else. */
  private readonly borrowed = new Set<Variable>();

  constructor(
    private readonly chunk: Chunk,
    private readonly mutability: Mutability,
    private readonly usage: Usage,
  ) {}

  borrow(variable: Variable): void {
    this.borrowed.add(variable);
  }

  /** Whether the variable's struct can be given away when the variable's life ends. */
  owns(variable: Variable): boolean {
    return !variable.captured && !this.borrowed.has(variable);
  }

  /** Ask after lowering the expression, which is when its own variables are known to be borrowed. */
  isMovable(expr: Expr, dying: readonly Variable[] = []): boolean {
    switch (expr.op) {
      case "call":
      case "tuple":
      case "allocate":
      case "zero":
      case "nil":
        return true;
      case "read":
        return this.owns(expr.variable) && (dying.includes(expr.variable) || !this.usage.reread.has(expr.variable));
      case "cast":
        return this.isMovable(expr.value, dying);
      case "sequence":
        return expr.items.length === 0 || this.isMovable(expr.items.at(-1)!, dying);
      case "scope":
        return !expr.label.used && this.isMovable(expr.body, [...dying, ...expr.locals]);
      case "if":
        return this.isMovable(expr.then, dying) && this.isMovable(expr.else, dying);
      case "intrinsic":
        return expr.intrinsic.kind === "primitive" && expr.intrinsic.name === "proc_call";
      default:
        return !this.mutability.needsCopy(expr.type);
    }
  }

  copy(code: string, type: Type): string {
    const { chunk } = this;
    if (!this.mutability.needsCopy(type)) return code;
    if (!isConcreteStruct(type) || asInstanceOf(type, type.program.staticArray)) return `${chunk.support("copy")}(${code})`;
    const helper = chunk.helper(`copy ${type.id}`, `copy_${type}`, () => {
      const fields = chunk.layouts.of(type).fields.map((field) => this.copy(`value.${field.property}`, field.type));
      return `return new ${chunk.classOf(type)}(${fields.join(", ")});\n`;
    });
    return `${helper}(${code})`;
  }
}
