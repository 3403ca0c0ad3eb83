/** Prints calls, operators and blocks, adding the parentheses that reading them back needs. */
import type * as ast from "./ast.js";
import { escapeText, quoteText } from "./escapes.js";
import { isOperatorName, isPlainName, isSetterName } from "./names.js";
import type { SourceWriter } from "./writer.js";

const UNARY = new Set(["+", "-", "~", "&+", "&-"]);
const NEEDING_PARENTHESES = new Set([
  "And",
  "Or",
  "Not",
  "Assign",
  "OpAssign",
  "MultiAssign",
  "RangeLiteral",
  "If",
  "Unless",
  "TypeDeclaration",
  "Union",
  "ProcNotation",
  "Return",
  "Break",
  "Next",
  "ProcPointer",
]);

export const labelText = (name: string): string => (isPlainName(name) && name !== "_" ? name : quoteText(name));

function formOf(call: ast.Call): "plain" | "index" | "setter" | "unary" | "binary" {
  const { receiver, name, args } = call;
  if (!receiver || receiver.kind === "ImplicitObj" || (call.block && !dotChainOf(call.block))) return "plain";
  if (name === "[]" || name === "[]?" || (name === "[]=" && args.length > 0)) return "index";
  if (call.namedArgs || call.block || call.blockArg || args.some(({ kind }) => kind === "Splat" || kind === "DoubleSplat")) return "plain";
  if (args.length === 0) return UNARY.has(name) ? "unary" : "plain";
  if (args.length > 1) return "plain";
  return isSetterName(name) ? "setter" : isOperatorName(name) && name !== "~" ? "binary" : "plain";
}

function needsParentheses(node: ast.Node): boolean {
  switch (node.kind) {
    case "Call": {
      const form = formOf(node);
      return form === "index" ? node.name === "[]=" : form !== "plain";
    }
    case "ArrayLiteral":
    case "HashLiteral":
      return node.of !== undefined;
    case "Expressions":
      return !node.keyword;
    case "Not":
      return node.value.kind !== "ImplicitObj";
    default:
      return NEEDING_PARENTHESES.has(node.kind);
  }
}

export function printOperand(w: SourceWriter, node: ast.Node): void {
  if (needsParentheses(node)) w.write("(", node, ")");
  else w.write(node);
}

/** Where a statement sequence cannot stand bare. */
export function printValue(w: SourceWriter, node: ast.Node): void {
  if (node.kind === "Expressions" && !node.keyword) w.write("(", node, "\n)");
  else w.write(node);
}

export function printLogical(w: SourceWriter, node: ast.And | ast.Or): void {
  const { left, right } = node;
  const lastCompared = left.kind === "And" ? left.right : left;
  if (right.kind === "Call" && lastCompared.kind === "Call" && right.receiver && right.receiver === lastCompared.args[0]) {
    w.write(left, ` ${right.name} `);
    return printOperand(w, right.args[0]);
  }
  w.join([left, right], node.kind === "And" ? " && " : " || ", (side) => (side.kind === "Not" ? w.write(side) : printOperand(w, side)));
}

/** For a block that can be written `&.a.b`, the variable that the chain starts from. */
function dotChainOf(block: ast.Block): ast.Var | undefined {
  if (block.style !== "short" || block.params.length !== 1) return undefined;
  let node = block.body;
  while (node.kind === "Call" && node.receiver) node = node.receiver;
  return node === block.params[0] && node !== block.body ? block.params[0] : undefined;
}

function printDotChain(w: SourceWriter, node: ast.Node): void {
  if (node.kind !== "Call") return;
  printDotChain(w, node.receiver!);
  w.write(".");
  printNameAndArguments(w, node);
}

export function printArguments(w: SourceWriter, call: Partial<ast.Call> & Pick<ast.Call, "args">, args = call.args): void {
  const { block, blockArg } = call;
  const items = [...args, ...(call.namedArgs ?? [])];
  w.join(items, ", ", (item) => printValue(w, item));
  if (!blockArg && !(block && dotChainOf(block))) return;
  w.write(items.length > 0 && ", ", "&", blockArg);
  if (block) printDotChain(w, block.body);
}

function printNameAndArguments(w: SourceWriter, call: ast.Call): void {
  const isShort = call.block !== undefined && dotChainOf(call.block) !== undefined;
  if (isSetterName(call.name) && call.args.length === 1 && call.args[0].kind === "Expressions") return w.write(call.name, call.args[0]);
  w.write(call.name);
  const keepsEmpty = call.hasParentheses && (!call.receiver || call.block);
  if (call.args.length > 0 || call.namedArgs || call.blockArg || isShort || keepsEmpty) {
    w.write("(");
    printArguments(w, call);
    w.write(")");
  }
  if (!isShort && call.block) w.write(" ", call.block);
}

export function printTextParts(w: SourceWriter, text: ast.Node, escape: (text: string) => string): void {
  let literal = "";
  for (const part of text.kind === "StringInterpolation" ? text.parts : [text]) {
    if (part.kind === "StringLiteral") literal += part.value;
    else {
      w.write(escape(literal), "#{");
      printValue(w, part);
      w.write("}");
      literal = "";
    }
  }
  w.write(escape(literal));
}

export function printCall(w: SourceWriter, call: ast.Call): void {
  const { receiver, name, args } = call;
  if (name === "`" && !receiver && args.length === 1) {
    w.write("`");
    printTextParts(w, args[0], (text) => escapeText(text, "`"));
    return w.write("`");
  }
  const form = formOf(call);
  if (form === "unary") w.write(name, receiver!.kind === "NumberLiteral" && (name === "-" || name === "+") && " ");
  if (receiver) printOperand(w, receiver);
  if (form === "plain") {
    w.write(receiver ? "." : call.global && "::");
    printNameAndArguments(w, call);
  } else if (form === "binary") {
    w.write(` ${name} `);
    printOperand(w, args[0]);
  } else if (form === "setter") w.write(`.${name.slice(0, -1)}`);
  else if (form === "index") {
    w.write("[");
    printArguments(w, call, name === "[]=" ? args.slice(0, -1) : args);
    w.write(name === "[]?" ? "]?" : "]");
  }
  if (form === "setter" || (form === "index" && name === "[]=")) {
    w.write(" = ");
    printValue(w, args.at(-1)!);
  }
}

export function printBlock(w: SourceWriter, block: ast.Block): void {
  w.write("do");
  if (block.params.length > 0) {
    w.write(" |");
    w.join(block.params, ", ", (param, index) => w.write(index === block.splatIndex && "*", block.unpacks?.[index] ?? param));
    w.write("|");
  }
  const { body, source, start, end } = block;
  const fitsOneLine = body.kind !== "Nop" && body.kind !== "ExceptionHandler" && !source.text.slice(start, end).includes("\n");
  if (fitsOneLine) w.write(" ", body, " end");
  else printGuardedBody(w, body);
}

/** A body that may have `rescue` clauses of its own, and its `end`. */
export function printGuardedBody(w: SourceWriter, body: ast.Node): void {
  if (body.kind === "ExceptionHandler" && body.form === "implicit") printHandler(w, body);
  else w.closed(body);
}

export function printHandler(w: SourceWriter, handler: ast.ExceptionHandler): void {
  w.indented(handler.body);
  for (const rescue of handler.rescues) w.line(rescue);
  w.clause("else", handler.else);
  w.clause("ensure", handler.ensure);
  w.line("end");
}
