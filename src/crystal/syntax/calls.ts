/** Calls, and whatever else follows an operand with a dot or a bracket. */
import { parseArgumentList, parseArguments } from "./arguments.js";
import type { Arguments } from "./arguments.js";
import type * as ast from "./ast.js";
import { acceptBlock } from "./blocks.js";
import { OPERATOR_NAME, PSEUDO_METHODS } from "./names.js";
import type { Parser } from "./parser.js";
import { parsePrimary } from "./primaries.js";
import { parseSymbol } from "./strings.js";
import { parseType, parseUnion } from "./type-expressions.js";

type Head = Pick<ast.Call, "receiver" | "name" | "nameStart" | "global">;

const METHOD_TOKENS =
  "IDENT, CONST, +, -, *, /, //, %, |, &, ^, ~, !, **, <<, <, <=, ==, !=, =~, !~, >>, >, >=, <=>, ===, [], []=, []?, [, &+, &-, &*, &**";

export function parsePostfix(p: Parser): ast.Node {
  return continuePostfix(p, parsePrimary(p));
}

export function continuePostfix(p: Parser, operand: ast.Node): ast.Node {
  for (let node = operand; ; p.link()) {
    const char = p.skipSpace();
    if (char === "[") node = parseIndex(p, p.valued(node));
    else if (char === "." ? p.peek(1) !== "." : char === "\n" && reachesLeadingDot(p, node)) node = parseMember(p, p.valued(node));
    else return node;
  }
}

/** Moves to the dot if the next line of code starts with one. */
function reachesLeadingDot(p: Parser, node: ast.Node): boolean {
  if (node.kind === "Def" || node.kind === "ClassDef" || node.kind === "ModuleDef") return false;
  const { end } = p;
  if (p.skipLines() === "." && p.peek(1) !== ".") return true;
  p.pos = end;
  p.skipSpace();
  return false;
}

function parseIndex(p: Parser, receiver: ast.Node): ast.Call {
  const nameStart = p.pos++;
  const found = parseArgumentList(p, "]");
  const isQuery = p.peek() === "?";
  if (isQuery) p.pos++;
  return makeCall(p, { receiver, name: isQuery ? "[]?" : "[]", nameStart }, receiver.start, found);
}

/** From the dot at the cursor, one step of a chain. */
export function parseMember(p: Parser, receiver: ast.Node): ast.Node {
  p.pos++;
  const char = p.skipLines();
  const nameStart = p.pos;
  if (char === "@") {
    p.pos++;
    return p.node("ReadInstanceVar", receiver.start, { receiver, name: `@${p.takePlainWord() || p.unexpected()}` });
  }
  if (char === "[" && p.peek(1) !== "]") return parseIndex(p, receiver);
  const name = p.takeWord() || (p.match(/&&|\|\||[-+*]=/y) ? "" : p.take(OPERATOR_NAME));
  if (name === "") p.fail(`expecting any of these tokens: ${METHOD_TOKENS} (not '${p.token()}')`);
  if (PSEUDO_METHODS.has(name)) return parsePseudoMethod(p, receiver, name);
  return finishCall(p, { receiver, name, nameStart }, receiver.start, parseArguments(p, false));
}

/** Makes the call, with the block that follows if that belongs to it. */
export function finishCall(p: Parser, head: Head, start: number, found?: Arguments): ast.Call {
  const block = acceptBlock(p, found !== undefined && !found.hasParentheses);
  if (block && (found?.block || found?.blockArg)) p.fail("can't use captured and non-captured blocks together", block.start);
  const call = makeCall(p, head, start, found ?? { args: [] });
  if (block) call.block = block;
  return call;
}

/** Calls are the commonest nodes, and listing the fields gives them all one shape in V8. */
export function makeCall(p: Parser, head: Head, start: number, found: Arguments): ast.Call {
  const { receiver, name, nameStart, global } = head;
  const { args, namedArgs, block, blockArg, hasParentheses } = found;
  const { source, end } = p;
  return { kind: "Call", source, start, end, receiver, name, nameStart, args, namedArgs, block, blockArg, hasParentheses, global };
}

/** The one operand of `as`, `is_a?` or `responds_to?`, in parentheses or not. */
function parseOperand<T>(p: Parser, parseEnclosed: (p: Parser) => T, parseBare = parseEnclosed): T {
  if (!p.accept("(")) return parseBare(p);
  p.skipLines();
  const operand = parseEnclosed(p);
  p.skipLines();
  p.expect(")");
  return operand;
}

function parseMethodSymbol(p: Parser): string {
  return p.peek() === ":" ? parseSymbol(p).value : p.unexpected(" (expected symbol)");
}

export function parsePseudoMethod(p: Parser, value: ast.Node, name: string): ast.Node {
  const { start } = value;
  // Crystal writes `x.!.is_a?(T)` out as `!x.is_a?(T)`, which macros that expand to macro code rely on.
  if (value.kind === "Not" && p.source.expansion && (name === "is_a?" || name === "nil?")) {
    return p.node("Not", start, { value: parsePseudoMethod(p, value.value, name) });
  }
  if (name === "responds_to?") return p.node("RespondsTo", start, { value, name: parseOperand(p, parseMethodSymbol) });
  if (name === "nil?" || name === "!") {
    p.take(/\(\s*\)/y);
    return name === "!"
      ? p.node("Not", start, { value })
      : p.node("IsA", start, { value, target: p.globalPath("Nil", start), nilCheck: true });
  }
  const target = parseOperand(p, parseType, parseUnion);
  return p.node(name === "is_a?" ? "IsA" : name === "as" ? "Cast" : "NilableCast", start, { value, target });
}
