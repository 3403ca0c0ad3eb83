/** The grammar of types, and the keywords that ask about one. */
import { atNamedArgument, parseNamedArgument } from "./arguments.js";
import type * as ast from "./ast.js";
import { parseNumber } from "./numbers.js";
import { parseValue } from "./operators.js";
import type { Parser } from "./parser.js";
import { parseSigilVariable } from "./primaries.js";
import { isConstantName, isDigit } from "./scanner.js";

const TYPE_START = /\*?(?:[A-Z\u00a0-\uffff(]|::[A-Z]|(?:_|self|typeof)\b)|\{\s*(?:[A-Z(]|::|self\b|(?:\w+|"[^"]*"): [A-Z(:{])/y;
const TYPE_PIECE = /[A-Z\u00a0-\uffff][\w\u00a0-\uffff]*|(?:_|self|typeof|\.class)\b|::|[ |*?]|,\s*(?!->|\s)/y;
/** A `?` or `*` after a space is the type's only where no operand follows. */
const SPACED_SUFFIX = /[ \t]+[?*]+[ \t]*(?:[\r\n,;=|#)\]}]|$)/y;
const SIZE_QUERIES: Record<string, ast.SizeOf["kind"] | undefined> = {
  sizeof: "SizeOf",
  instance_sizeof: "InstanceSizeOf",
  alignof: "AlignOf",
  instance_alignof: "InstanceAlignOf",
};

/** Any type, including a proc's with no parentheses around it: `A, B -> C`. */
export function parseType(p: Parser): ast.Node {
  const start = p.pos;
  const inputs = p.at("->") ? [] : [parseSplatOrUnion(p)];
  if (p.skipSpace() === "," && inputsContinue(p)) {
    while (p.accept(",") && p.skipLines()) inputs.push(parseSplatOrUnion(p));
  }
  if (p.at("->") || inputs.length > 1) return parseProcOutput(p, inputs, start);
  return inputs[0].kind === "Splat" ? p.fail("invalid type splat", start) : inputs[0];
}

/** Whether the comma at the cursor is among a proc's inputs, rather than before the next parameter or argument. */
function inputsContinue(p: Parser): boolean {
  let depth = 0;
  for (let at = p.pos; at < p.text.length;) {
    const char = p.text[at];
    if (depth === 0 && p.text.startsWith("->", at)) return true;
    if ("([{".includes(char)) depth++;
    else if (depth > 0 && ")]}".includes(char)) depth--;
    else if (depth === 0) {
      const piece = p.match(TYPE_PIECE, at);
      if (piece === "") return false;
      at += piece.length - 1;
    }
    at++;
  }
  return false;
}

function parseProcOutput(p: Parser, inputs: ast.Node[], start: number): ast.ProcNotation {
  p.expect("->");
  p.skipSpace();
  return p.node("ProcNotation", start, { inputs, output: p.match(TYPE_START) ? parseUnion(p) : undefined });
}

export function parseSplatOrUnion(p: Parser): ast.Node {
  const start = p.pos;
  return p.accept("*") ? p.node("Splat", start, { value: parseUnion(p) }) : parseUnion(p);
}

export function parseUnion(p: Parser): ast.Node {
  const types = [p.nested(parseSuffixed)];
  while (p.skipSpace() === "|" && p.peek(1) !== "|") {
    p.pos++;
    p.skipLines();
    types.push(p.nested(parseSuffixed));
  }
  return types.length > 1 ? p.node("Union", types[0].start, { types }) : types[0];
}

function parseSuffixed(p: Parser): ast.Node {
  p.skipSpace();
  const start = p.pos;
  for (let type = parseAtom(p); ; p.link()) {
    if (p.match(SPACED_SUFFIX, p.end)) p.skipSpace();
    const char = p.spaced && !p.match(SPACED_SUFFIX, p.end) ? undefined : p.peek();
    if (char === "." && p.take(/\.class\b/y)) type = p.node("Metaclass", start, { instance: type });
    else if (char === "?" && p.accept("?")) type = p.node("Union", start, { types: [type, p.globalPath("Nil", start)] });
    else if (char === "*" && p.accept("*")) {
      type = p.node("Generic", start, { name: p.globalPath("Pointer", start), args: [type], suffix: "*" });
    } else if (char === "[" && p.accept("[")) {
      p.skipLines();
      const args = [type, parseTypeArgument(p)];
      p.expect("]");
      type = p.node("Generic", start, { name: p.globalPath("StaticArray", start), args, suffix: "[]" });
    } else return type;
  }
}

function parseAtom(p: Parser): ast.Node {
  const start = p.pos;
  if (isConstantName(p.word()) || p.at("::")) return parseGenericOrPath(p);
  if (p.take(/self\b/y)) return p.node("Self", start, {});
  if (p.acceptWord("_")) return p.node("Underscore", start, {});
  if (p.acceptWord("typeof")) return parseTypeOf(p, start);
  if (p.accept("{")) {
    const found = parseTypeArguments(p, "}");
    return p.node("Generic", start, { name: p.globalPath(found.namedArgs ? "NamedTuple" : "Tuple", start), ...found });
  }
  if (!p.accept("(")) p.unexpected();
  const inputs: ast.Node[] = [];
  p.list(")", () => inputs.push(p.at("->") ? parseProcOutput(p, [], start) : acceptArrow(p, inputs, parseSplatOrUnion(p))));
  if (inputs.length === 1 && inputs[0].kind !== "Splat") return inputs[0];
  return inputs.length === 1 && !p.match(/ *->/y) ? p.fail("invalid type splat", start) : parseProcOutput(p, inputs, start);
}

/** If `->` follows, the proc type that takes `earlier`, which it empties, and `last`. */
function acceptArrow(p: Parser, earlier: ast.Node[], last: ast.Node): ast.Node {
  if (p.skipSpace() !== "-" || !p.at("->")) return last;
  const inputs = [...earlier.splice(0), last];
  return parseProcOutput(p, inputs, inputs[0].start);
}

export function parsePath(p: Parser): ast.Path {
  const start = p.pos;
  const global = p.accept("::");
  const names: string[] = [];
  for (;;) {
    names.push(isConstantName(p.word()) ? p.takeWord() : p.expected("token 'CONST'"));
    if (!p.at("::")) return p.path(start, names, global);
    p.pos += 2;
    p.skipLines();
  }
}

export function parseGenericOrPath(p: Parser): ast.Path | ast.Generic {
  const name = parsePath(p);
  if (p.peek() !== "(") return name;
  p.pos++;
  return p.node("Generic", name.start, { name, ...parseTypeArguments(p, ")") });
}

function parseTypeArguments(p: Parser, close: string): Pick<ast.Generic, "args" | "namedArgs"> {
  const found: Pick<ast.Generic, "args" | "namedArgs"> = { args: [] };
  p.list(close, () => {
    if (found.namedArgs || (found.args.length === 0 && atNamedArgument(p))) {
      parseNamedArgument(p, (found.namedArgs ??= []), () => p.nested(parseType), "key");
    } else found.args.push(p.at("->") ? parseProcOutput(p, [], p.pos) : acceptArrow(p, [], parseTypeArgument(p)));
  });
  return found;
}

function parseTypeArgument(p: Parser): ast.Node {
  const start = p.pos;
  if (isDigit(p.peek()) || (p.peek() === "-" && isDigit(p.peek(1)))) return parseNumber(p);
  const word = p.word();
  return word === "offsetof" || Object.hasOwn(SIZE_QUERIES, word) ? parseTypeQuery(p, p.takeWord(), start)! : parseSplatOrUnion(p);
}

function parseTypeOf(p: Parser, start: number): ast.TypeOf {
  const values: ast.Node[] = [];
  p.expect("(");
  p.inBlockScope(() => p.list(")", () => values.push(p.enclosed(parseValue))));
  return values.length > 0 ? p.node("TypeOf", start, { values }) : p.fail("missing typeof argument", start);
}

/** `typeof`, `sizeof` and the like, with the keyword already taken. */
export function parseTypeQuery(p: Parser, word: string, start: number): ast.Node | undefined {
  if (word === "typeof") return parseTypeOf(p, start);
  const kind = SIZE_QUERIES[word];
  if (!kind && word !== "offsetof") return undefined;
  p.expect("(");
  p.skipLines();
  const target = parseType(p);
  const member = kind ? undefined : parseOffsetMember(p);
  p.skipLines();
  p.expect(")");
  return member ? p.node("OffsetOf", start, { target, member }) : p.node(kind!, start, { target });
}

function parseOffsetMember(p: Parser): ast.Node {
  p.expect(",");
  if (p.skipLines() === "@") return parseSigilVariable(p);
  const index = p.match(/-?\d/y) ? parseNumber(p) : p.expected("an instance variable or a integer offset");
  return index.numberKind === "i32" ? index : p.fail(`expecting an integer offset, not '${index.value}'`, index.start);
}
