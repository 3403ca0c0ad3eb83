/** Whether a rescued exception can outlive its `rescue` clause, and so be raised again or become a cause. */
import type { Expr, RescueClause, Variable } from "../types/ir.js";
import { operandsOf } from "./summary.js";

/** The clause's variable lives on after it, so this looks at all of the `code` around it. */
export function letsEscape({ variable }: RescueClause, code: Expr): boolean {
  if (!variable) return false;
  const holders = new Set<Variable>([variable]);
  const isHeld = (expr: Expr): boolean => (expr.op === "cast" ? isHeld(expr.value) : expr.op === "read" && holders.has(expr.variable));
  const escapes = (expr: Expr, used: boolean): boolean => {
    switch (expr.op) {
      case "read":
        return holders.has(expr.variable);
      case "sequence":
        return expr.items.some((item, index) => escapes(item, used && index === expr.items.length - 1));
      case "scope":
        return escapes(expr.body, used);
      case "proc":
        return escapes(expr.function.body, true);
      case "write":
        if (!isHeld(expr.value)) break;
        holders.add(expr.variable);
        return used;
      case "field":
      case "isA":
      case "unmatched":
        if (isHeld(operandsOf(expr)[0])) return false;
        break;
      case "call":
        if (expr.args.length === 1 && isHeld(expr.args[0]) && expr.target.name.endsWith("#message")) return false;
        break;
      default:
    }
    return operandsOf(expr).some((operand) => escapes(operand, true));
  };
  // In a loop, a variable can be read before the write that makes it a holder.
  for (let known = 0; known < holders.size;) {
    known = holders.size;
    if (escapes(code, true)) return true;
  }
  return false;
}
