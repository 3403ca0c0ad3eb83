/** What a def does with its block. A result that nobody reads need not cross, which spares a handle for every `yield`. */
import type * as ast from "../../crystal/syntax/ast.js";
import { childrenOf } from "../../crystal/syntax/index.js";
import type { BlockUse } from "./signature.js";

/** Library methods that drop what their block gives. */
const LOOPS = /^(each|each_\w+|reverse_each|times|upto|downto|step|loop|tap)$/;

function readsYield(node: ast.Node, isRead: boolean): boolean {
  switch (node.kind) {
    case "Yield":
      return isRead || node.args.some((arg) => readsYield(arg, true));
    case "Expressions":
      return node.items.some((item, index) => readsYield(item, isRead && index === node.items.length - 1));
    case "If":
    case "Unless":
      return readsYield(node.condition, true) || readsYield(node.then, isRead) || readsYield(node.else, isRead);
    case "While":
    case "Until":
      return readsYield(node.condition, true) || readsYield(node.body, false);
    case "ExceptionHandler":
    case "Rescue":
      return childrenOf(node).some((child) => readsYield(child, isRead));
    case "Call": {
      const { block } = node;
      if (block && readsYield(block.body, !LOOPS.test(node.name))) return true;
      return childrenOf(node).some((child) => child !== block && readsYield(child, true));
    }
    case "MacroIf":
    case "MacroFor":
    case "MacroExpression":
      return true;
    default:
      return childrenOf(node).some((child) => readsYield(child, true));
  }
}

function returnsNil({ returnType }: ast.Def): boolean {
  return returnType?.kind === "Path" && returnType.names.join() === "Nil";
}

export function blockUseOf(def: ast.Def): BlockUse | undefined {
  if (def.yieldArity === undefined && !def.blockParam) return undefined;
  const restriction = def.blockParam?.restriction;
  const captured = def.capturesBlock === true;
  const ignored = captured || !readsYield(def.body, !returnsNil(def));
  if (!restriction) return { arity: def.yieldArity ?? 0, ignored, captured };
  const notation = procNotation(restriction);
  if (!notation) return { arity: undefined, ignored: false, captured, whole: restriction };
  const { inputs, output } = notation;
  const arity = inputs.some(({ kind }) => kind === "Splat") ? undefined : inputs.length;
  return { arity, inputs, output, ignored: ignored && !output, captured };
}

function procNotation(node: ast.Node): { inputs: ast.Node[]; output?: ast.Node } | undefined {
  if (node.kind === "ProcNotation") return node;
  if (node.kind !== "Generic" || node.name.names.join() !== "Proc") return undefined;
  return { inputs: node.args.slice(0, -1), output: node.args.at(-1) };
}
