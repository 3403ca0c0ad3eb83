/** The arguments of a call, and whether a name followed by a space has any. */
import type * as ast from "./ast.js";
import { atBlockArgument, parseBlockArgument } from "./blocks.js";
import { CLOSING_WORDS } from "./names.js";
import { parseValue } from "./operators.js";
import type { Parser } from "./parser.js";
import { atDeclaration } from "./primaries.js";
import { isBlank, isDigit, isWordStart } from "./scanner.js";
import { isUsedAsLocal } from "./statements.js";
import { HEREDOC_OPENING, parseFixedString, PERCENT_OPENING, percentStringEnd } from "./strings.js";

export type Arguments = Pick<ast.Call, "args" | "namedArgs" | "block" | "blockArg" | "hasParentheses">;

const QUOTED_LABEL = /"[^"\\\n#]*(?:(?:\\.|#(?!\{))[^"\\\n#]*)*":(?!:)/y;
const LABEL_COLON = /:(?!:)/y;
const SUFFIX_WORDS = new Set(["if", "unless", "while", "until"]);

/** The arguments after a name, if it has any. After a local's name, `-1` and `/x` continue an expression instead. */
export function parseArguments(p: Parser, afterLocal: boolean): Arguments | undefined {
  if (p.peek() === "(") {
    p.pos++;
    return Object.assign(parseArgumentList(p, ")"), { hasParentheses: true });
  }
  p.skipSpace();
  const isAttachedLiteral = p.peek() === '"' && !afterLocal;
  if (!(p.spaced || isAttachedLiteral) || !startsArgument(p, afterLocal)) return undefined;
  const { inBareArguments } = p;
  p.inBareArguments = true;
  const found = parseBareArguments(p);
  p.inBareArguments = inBareArguments;
  return found;
}

export function startsArgument(p: Parser, afterLocal: boolean): boolean {
  const char = p.peek();
  const next = p.peek(1);
  if (isWordStart(char)) {
    const word = p.word();
    if (word === "yield" && p.beforeYield) return false;
    if (!CLOSING_WORDS.has(word) && !SUFFIX_WORDS.has(word) && word !== "of") return true;
    return p.atLabel() || isUsedAsLocal(p) || atDeclaration(p, p.pos + word.length);
  }
  switch (char) {
    case '"':
    case "'":
    case "`":
    case "@":
    case "$":
    case "(":
    case "[":
    case "~":
      return true;
    case "{":
      return next === "{";
    case "!":
      return next !== "=" && next !== "~";
    case ":":
      return next === ":" || (!isBlank(next) && !(afterLocal && p.inTernary));
    case "-":
    case "+":
      return p.at("->") || (!afterLocal && !isBlank(next) && next !== "=");
    case "*":
      return p.match(/\*\*?[^\s=*]/y) !== "";
    case "&":
      return next === "." || (!afterLocal && p.match(/&(?:->|[^\s=&*+-])/y) !== "");
    case "/":
      return !afterLocal && !isBlank(next) && next !== "=" && next !== "/";
    case "%":
      return !afterLocal && p.match(PERCENT_OPENING) !== "";
    case "<":
      return p.match(HEREDOC_OPENING) !== "";
    default:
      return isDigit(char);
  }
}

function parseBareArguments(p: Parser): Arguments {
  const found: Arguments = { args: [] };
  for (;;) {
    parseArgument(p, found);
    if (found.block || found.blockArg || p.skipSpace() !== ",") return found;
    const comma = p.pos++;
    const next = p.skipLines();
    // The comma is the trailing one of a literal or a list that the call stands in.
    if (next === "}" || next === "]" || next === ")") {
      p.pos = comma;
      return found;
    }
    if (next === undefined || (p.word() === "end" && !p.atLabel() && !atDeclaration(p, p.pos + 3))) {
      p.fail("invalid trailing comma in call", comma);
    }
  }
}

/** From just inside the opening bracket through `close`. */
export function parseArgumentList(p: Parser, close: string): Arguments {
  const found: Arguments = { args: [] };
  const opening = p.pos - 1;
  if (close === ")" && p.skipLines() === undefined) p.fail("unterminated call", opening);
  p.enclosed(() => p.list(close, () => (found.block || found.blockArg ? p.expect(close) : parseArgument(p, found))));
  return found;
}

export function atNamedArgument(p: Parser): boolean {
  if (p.peek() === "%") return p.match(LABEL_COLON, percentStringEnd(p) ?? p.pos) !== "";
  return p.peek() === '"' ? p.match(QUOTED_LABEL) !== "" : p.atLabel();
}

/** `name:` or `"name":`, and the blanks after it. */
export function parseLabel(p: Parser): string {
  const name =
    p.peek() === '"' || percentStringEnd(p) ? parseFixedString(p, "named argument") : p.takeWord() || p.expected("a named argument");
  if (p.skipSpace() === ":" && p.spaced) p.fail("space not allowed between named argument name and ':'");
  p.expect(":");
  p.skipLines();
  return name;
}

export function parseNamedArgument(p: Parser, earlier: ast.NamedArgument[], parse: (p: Parser) => ast.Node, noun = "named argument"): void {
  const start = p.pos;
  const name = parseLabel(p);
  if (name === "") p.fail("named argument cannot have an empty name", start);
  if (earlier.some((argument) => argument.name === name)) p.fail(`duplicated ${noun}: ${name}`, start);
  earlier.push(p.node("NamedArgument", start, { name, value: parse(p) }));
}

function parseArgument(p: Parser, found: Arguments): void {
  if (atBlockArgument(p)) return parseBlockArgument(p, found);
  if (found.namedArgs || (atNamedArgument(p) && !(p.inTernary && p.isLocal(p.word())))) {
    return parseNamedArgument(p, (found.namedArgs ??= []), parseValue);
  }
  const start = p.pos;
  const stars = p.peek() === "*" ? p.take(/\*\*?/y) : "";
  if (stars !== "**" && found.args.at(-1)?.kind === "DoubleSplat") {
    p.fail(`${stars ? "splat" : "argument"} not allowed after double splat`, start);
  }
  p.argumentStart = p.pos;
  const value = parseValue(p);
  found.args.push(stars ? p.node(stars === "*" ? "Splat" : "DoubleSplat", start, { value }) : value);
}
