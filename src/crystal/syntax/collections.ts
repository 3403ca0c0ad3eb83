/** Array, hash, tuple and named tuple literals. */
import { atNamedArgument, parseLabel } from "./arguments.js";
import type * as ast from "./ast.js";
import { parseValue } from "./operators.js";
import type { Parser } from "./parser.js";
import { parseType } from "./type-expressions.js";

/** A value, or `*value`. */
export function parseElement(p: Parser): ast.Node {
  const start = p.pos;
  if (p.peek() !== "*") return parseValue(p);
  p.pos++;
  p.skipSpace();
  return p.node("Splat", start, { value: parseValue(p) });
}

function acceptOf(p: Parser): ast.Node | undefined {
  if (!p.acceptWord("of")) return undefined;
  p.skipLines();
  return parseType(p);
}

export function parseArray(p: Parser): ast.ArrayLiteral {
  const start = p.pos++;
  const elements: ast.Node[] = [];
  p.list("]", () => elements.push(p.enclosed(parseElement)));
  const of = acceptOf(p);
  if (!of && elements.length === 0) p.fail("for empty arrays use '[] of ElementType'", start);
  return p.node("ArrayLiteral", start, { elements, of });
}

/** Whatever starts with `{`. `name` is the type before it, as in `Set{1}`. */
export function parseBraces(p: Parser, name?: ast.Node): ast.Node {
  const start = name?.start ?? p.pos;
  p.pos++;
  if (p.skipLines() === "}") return name ? parseTuple(p, [], start, name) : parseHash(p, undefined, start);
  if (atNamedArgument(p)) return name ? p.fail("can't use named tuple syntax for Hash-like literal, use '=>'") : parseNamedTuple(p, start);
  const first = parseElement(p);
  if (p.skipSpace() === ":") {
    if (first.kind === "StringLiteral") p.fail("space not allowed between named argument name and ':'");
    p.expect("=>");
  }
  return p.at("=>") && first.kind !== "Splat" ? parseHash(p, first, start, name) : parseTuple(p, [first], start, name);
}

/** The items after the first, and the closing brace. */
function parseRest(p: Parser, parseItem: () => void): void {
  if (p.accept(",")) return p.list("}", parseItem);
  p.skipLines();
  p.expect("}");
}

function parseTuple(p: Parser, elements: ast.Node[], start: number, name?: ast.Node): ast.Node {
  parseRest(p, () => elements.push(parseElement(p)));
  return name ? p.node("ArrayLiteral", start, { elements, name }) : p.node("TupleLiteral", start, { elements });
}

function parseHash(p: Parser, firstKey: ast.Node | undefined, start: number, name?: ast.Node): ast.HashLiteral {
  const entries: ast.HashEntry[] = [];
  const addEntry = (key: ast.Node): void => {
    if (p.skipSpace() === ":" && key.kind === "StringLiteral") p.fail("can't use 'key: value' syntax in a hash literal", key.start);
    p.expect("=>");
    p.skipLines();
    entries.push({ key, value: parseValue(p) });
  };
  if (firstKey) addEntry(firstKey);
  parseRest(p, () => addEntry(parseValue(p)));
  const key = name ? undefined : acceptOf(p);
  if (!key && !firstKey) p.fail("for empty hashes use '{} of KeyType => ValueType'", start);
  if (!key) return p.node("HashLiteral", start, { entries, name });
  p.expect("=>");
  p.skipLines();
  return p.node("HashLiteral", start, { entries, of: { key, value: parseType(p) } });
}

function parseNamedTuple(p: Parser, start: number): ast.NamedTupleLiteral {
  const entries: ast.NamedTupleLiteral["entries"] = [];
  const keys = new Set<string>();
  p.list("}", () => {
    const keyStart = p.pos;
    const key = parseLabel(p);
    if (key === "") p.fail("named tuple name cannot be empty", keyStart);
    if (keys.has(key)) p.fail(`duplicated key: ${key}`, keyStart);
    keys.add(key);
    entries.push({ key, value: parseValue(p) });
  });
  return p.node("NamedTupleLiteral", start, { entries });
}
