/** What a def does with its block. A result that nobody reads need not cross, which spares a handle for every `yield`. */
import type * as ast from "../syntax/ast.js";
import { childrenOf } from "../syntax/index.js";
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

/** How often the code may yield, where a loop or a block counts as many times. */
function yieldsIn(node: ast.Node): number {
  const inside = childrenOf(node).reduce((count, child) => count + yieldsIn(child), node.kind === "Yield" ? 1 : 0);
  return node.kind === "While" || node.kind === "Until" || node.kind === "Block" ? inside * 2 : inside;
}

/** Whether the method hands its block a series of values, as `each` does. */
export function iterates(def: ast.Def, block: BlockUse): boolean {
  return /^each(_|$)/.test(def.name) || (block.ignored && !block.captured && block.arity !== 0 && yieldsIn(def.body) > 1);
}

/** Whether every `yield` passes the number of values that the def is known by. */
function hasOneArity({ body, yieldArity }: ast.Def): boolean {
  const agrees = (node: ast.Node): boolean =>
    (node.kind !== "Yield" || (node.args.length === yieldArity && node.args.every(({ kind }) => kind !== "Splat"))) &&
    childrenOf(node).every(agrees);
  return agrees(body);
}

function returnsNil({ returnType }: ast.Def): boolean {
  return returnType?.kind === "Path" && returnType.names.join() === "Nil";
}

const hasScope = (node: ast.Node): boolean => (node.kind === "Yield" && node.scope !== undefined) || childrenOf(node).some(hasScope);

export function blockUseOf(def: ast.Def): BlockUse | undefined {
  return def.yieldArity === undefined && !def.blockParam ? undefined : { ...typingOf(def), scoped: hasScope(def.body) };
}

function typingOf(def: ast.Def): BlockUse {
  const restriction = def.blockParam?.restriction;
  const captured = def.capturesBlock === true;
  const ignored = captured || !readsYield(def.body, !returnsNil(def));
  if (!restriction) return { arity: hasOneArity(def) ? (def.yieldArity ?? 0) : undefined, ignored, captured };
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
