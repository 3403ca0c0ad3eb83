/** Statements in a row. As in Crystal, the last gives the type even if an earlier one never returns. */
import type * as ast from "../../syntax/ast.js";
import { childrenOf } from "../../syntax/index.js";
import { isMacroCode } from "../declare/assignments.js";
import type { Expr } from "../ir.js";
import { cast, neverReturns, nil, sequence } from "./build.js";
import { skipsDeadCode } from "./conditions.js";
import { typeExpression } from "./expressions.js";
import type { Frame } from "./frame.js";
import { isSpecial } from "./special-variables.js";

export function typeSequence(frame: Frame, nodes: readonly ast.Node[]): Expr {
  const { inference } = frame;
  const items = [nil(frame.program)];
  let isDead = false;
  let last = items[0];
  let flowAtEnd: Frame["flow"] | undefined;
  for (const node of nodes) {
    // Branches join by whether they are dead, so each statement has to start alive.
    isDead ||= frame.flow.dead;
    frame.flow.dead = false;
    const unknownBefore = inference.unknownResults;
    items.push((last = typeExpression(frame, node)));
    if (!neverReturns(last)) continue;
    if (node === nodes.at(-1) || skipsDeadCode(node) || endsCode(node) || inference.unknownResults > unknownBefore) break;
    flowAtEnd ??= frame.flow;
    frame.flow = frame.flow.copy();
    forgetLocals(frame, node);
  }
  if (flowAtEnd) {
    flowAtEnd.absorb(frame.flow);
    frame.flow = flowAtEnd;
  }
  frame.flow.dead ||= isDead || flowAtEnd !== undefined;
  return cast(sequence(items), last.type);
}

/** Whether it is plain without types that nothing after the node runs. */
function endsCode(node: ast.Node): boolean {
  switch (node.kind) {
    case "Return":
    case "Break":
    case "Next":
    case "While":
      return true;
    case "If":
    case "Unless":
      return endsCode(node.then) && endsCode(node.else);
    default:
      return node.kind === "Expressions" && node.items.some(endsCode);
  }
}

/** Typing stopped somewhere inside the node, so what it would have assigned or narrowed is unknown. */
function forgetLocals(frame: Frame, node: ast.Node, inInnerScope = false): void {
  if (node.kind === "Var" && node.name !== "self" && !isSpecial(node.name)) {
    const local = frame.find(node.name) ?? (inInnerScope ? undefined : frame.declare(node.name, node));
    if (local) frame.flow.types.set(local, frame.program.noReturn);
  }
  const opensScope = node.kind === "Block" || node.kind === "ProcLiteral" || node.kind === "TypeOf" || isMacroCode(node);
  for (const child of childrenOf(node)) forgetLocals(frame, child, inInnerScope || opensScope);
}
