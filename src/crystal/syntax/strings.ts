/** Literals made of text: strings, heredocs, regexes, commands, percent forms, characters and symbols. */
import type * as ast from "./ast.js";
import { joinRawBytes, takeCharEscape, takeStringEscape } from "./escapes.js";
import { OPERATOR_NAME } from "./names.js";
import type { Parser } from "./parser.js";
import { checkRegex } from "./regexes.js";
import { isBlank } from "./scanner.js";
import { parseStatement } from "./statements.js";

type Text = ast.StringLiteral | ast.StringInterpolation;
type Style = "string" | "raw" | "regex" | "command";

export const PERCENT_OPENING = /%[qQwirx]?[([{<|]/y;
export const HEREDOC_OPENING = /<<-(?:'[^'\n]*'|[\w\u00a0-\uffff]+)/y;
const PLAIN_STRING = /"[^"\\#]*"/y;
const SYMBOL_NAME = /[A-Za-z_\u00a0-\uffff][\w\u00a0-\uffff]*(?:[?!](?!=[^=>])|=(?![=>~]))?/y;
const STRING_OPENING = /%[qQ]?[([{<|]/y;
const CONTINUATION = /[ \t]*\\\r?\n\s*(?="|%[qQ]?[([{<|])/y;
const CLOSERS: Record<string, string | undefined> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const UNTERMINATED = { string: "string literal", raw: "string literal", regex: "regular expression", command: "command literal" };

export const closerOf = (open: string): string => CLOSERS[open] ?? open;

/** Gathers the literal stretches and interpolated expressions of one text. */
class Pieces {
  text = "";
  private readonly parts: ast.Node[] = [];

  constructor(
    private readonly p: Parser,
    private readonly start: number,
  ) {}

  /** Takes one character, escape or interpolation. */
  advance(style: Style, close: string): void {
    const { p } = this;
    const char = p.text[p.pos++];
    if (style === "raw") this.text += char;
    else if (char === "\\") this.text += style === "regex" ? takeRegexEscape(p, close) : takeStringEscape(p);
    else if (char === "#" && p.peek() === "{") this.interpolate();
    else this.text += char;
  }

  finish(): Text {
    if (this.parts.length === 0) return this.literal();
    this.flush();
    // Macros take "#{__DIR__}/name" as one literal, as in Crystal.
    if (this.parts.every((part): part is ast.StringLiteral => part.kind === "StringLiteral")) {
      return this.p.node("StringLiteral", this.start, { value: this.parts.map(({ value }) => value).join("") });
    }
    return this.p.node("StringInterpolation", this.start, { parts: this.parts });
  }

  private interpolate(): void {
    const { p } = this;
    this.flush();
    p.pos++;
    p.skipLines();
    this.parts.push(p.enclosed(parseStatement));
    if (p.skipLines() !== "}") p.fail("Unterminated string interpolation");
    p.pos++;
  }

  private literal(): ast.StringLiteral {
    return this.p.node("StringLiteral", this.start, { value: joinRawBytes(this.text) });
  }

  private flush(): void {
    if (this.text !== "") this.parts.push(this.literal());
    this.text = "";
  }
}

/** A regex keeps its escapes for the regex engine, except those that only protect the literal. */
function takeRegexEscape(p: Parser, close: string): string {
  const char = p.take(/[^]/y);
  return char === "/" || (close === "/" && isBlank(char)) ? char : `\\${char}`;
}

/** Reads from the opening delimiter at the cursor through its closer. */
function readDelimited(p: Parser, pieces: Pieces, style: Style, start: number): void {
  const open = p.text[p.pos++];
  const close = closerOf(open);
  for (let depth = 0; depth > 0 || p.peek() !== close; pieces.advance(style, close)) {
    const char = p.peek() ?? p.fail(`Unterminated ${UNTERMINATED[style]}`, start);
    if (char === close) depth--;
    else if (char === open) depth++;
  }
  p.pos++;
}

function parseDelimited(p: Parser, style: Style, start: number): Text {
  const pieces = new Pieces(p, start);
  readDelimited(p, pieces, style, start);
  while ((style === "string" || style === "raw") && p.take(CONTINUATION)) readDelimited(p, pieces, takeStringPrefix(p), start);
  return pieces.finish();
}

/** Moves past any `%`, `%q` or `%Q` to the opening delimiter. */
const takeStringPrefix = (p: Parser): Style => (p.take(/%[qQ]?/y) === "%q" ? "raw" : "string");

/** Where the percent string at the cursor ends, if there is one. */
export function percentStringEnd(p: Parser): number | undefined {
  const opening = p.match(STRING_OPENING);
  if (!opening) return undefined;
  const open = opening.at(-1)!;
  for (let [at, depth] = [p.pos + opening.length, 0]; at < p.text.length; at++) {
    const char = p.text[at];
    if (char === "\\" && opening[1] !== "q") at++;
    else if (char === closerOf(open) && depth-- === 0) return at + 1;
    else if (char === open) depth++;
  }
  return undefined;
}

export function parseString(p: Parser): Text {
  const start = p.pos;
  const plain = p.match(PLAIN_STRING);
  if (!plain || p.match(CONTINUATION, start + plain.length)) return parseDelimited(p, takeStringPrefix(p), start);
  p.pos += plain.length;
  return p.node("StringLiteral", start, { value: plain.slice(1, -1) });
}

/** A string that must be known while parsing. `usage` names it in the error. */
export function parseFixedString(p: Parser, usage: string): string {
  const text = parseString(p);
  return text.kind === "StringLiteral" ? text.value : p.fail(`interpolation not allowed in ${usage}`, text.start);
}

export function parseRegex(p: Parser, start = p.pos): ast.RegexLiteral {
  const value = parseDelimited(p, "regex", start);
  const letters = p.take(/[a-z]*/y);
  const unknown = /[^imx]/.exec(letters);
  if (unknown) p.fail(`unknown regex option: ${unknown[0]}`, p.pos - letters.length);
  return checkRegex(p.node("RegexLiteral", start, { value, flags: [..."imx"].filter((flag) => letters.includes(flag)).join("") }));
}

export function parseCommand(p: Parser, start = p.pos): ast.Call {
  return p.node("Call", start, { name: "`", nameStart: start, args: [parseDelimited(p, "command", start)] });
}

export function parsePercentLiteral(p: Parser): ast.Node {
  const start = p.pos;
  const opening = p.match(PERCENT_OPENING) || p.unexpected();
  p.pos += opening.length - 1;
  switch (opening[1]) {
    case "q":
      return parseDelimited(p, "raw", start);
    case "r":
      return parseRegex(p, start);
    case "x":
      return parseCommand(p, start);
    case "w":
      return parseWords(p, "String", start);
    case "i":
      return parseWords(p, "Symbol", start);
    default:
      return parseDelimited(p, "string", start);
  }
}

function parseWords(p: Parser, type: "String" | "Symbol", start: number): ast.ArrayLiteral {
  const open = p.text[p.pos++];
  const close = closerOf(open);
  const elements: ast.Node[] = [];
  let depth = 0;
  const atClose = (): boolean => depth === 0 && p.peek() === close;
  for (p.take(/\s*/y); !atClose(); p.take(/\s*/y)) {
    const wordStart = p.pos;
    let value = "";
    while (!atClose() && !isBlank(p.peek())) {
      const char = p.text[p.pos++] ?? p.fail(`Unterminated ${type.toLowerCase()} array literal`, start);
      if (char === close) depth--;
      else if (char === open) depth++;
      const escapes = char === "\\" && (isBlank(p.peek()) || p.peek() === open || p.peek() === close);
      value += escapes ? p.text[p.pos++] : char;
    }
    elements.push(p.node(`${type}Literal`, wordStart, { value }));
  }
  p.pos++;
  return p.node("ArrayLiteral", start, { elements, of: p.globalPath(type, start) });
}

/** Reads the body at once, and tells the scanner to jump over it when the opening line ends. */
export function parseHeredoc(p: Parser): Text {
  const start = p.pos;
  const opening = p.take(HEREDOC_OPENING) || (p.at("<<-'") ? p.fail("expecting closing single quote") : p.unexpected());
  const style = opening[3] === "'" ? "raw" : "string";
  const name = style === "raw" ? opening.slice(4, -1) : opening.slice(3);
  const [resume, lineBreak] = [p.pos, p.lineEnd()];
  if (lineBreak === p.text.length) p.fail("Unexpected EOF on heredoc identifier", start);
  p.pos = p.afterLineBreak(lineBreak);

  const { lineStart, indent } = findTerminator(p, name, start);
  const bodyEnd = lineStart - (p.text[lineStart - 2] === "\r" ? 2 : 1);
  const pieces = new Pieces(p, start);
  while (p.pos < bodyEnd) {
    if (p.peek(-1) === "\n") skipIndent(p, indent);
    if (p.pos < bodyEnd) pieces.advance(style, "");
  }
  (p.heredocEnds ??= new Map()).set(lineBreak, Math.min(p.lineEnd(lineStart) + 1, p.text.length));
  p.pos = resume;
  return pieces.finish();
}

function findTerminator(p: Parser, name: string, start: number): { lineStart: number; indent: number } {
  for (let lineStart = p.pos; lineStart < p.text.length; lineStart = p.lineEnd(lineStart) + 1) {
    const indent = p.match(/[ \t]*/y, lineStart).length;
    if (p.text.slice(lineStart + indent, p.lineEnd(lineStart)).replace(/\r$/, "") === name) return { lineStart, indent };
  }
  return p.fail(`Unterminated heredoc: can't find "${name}" anywhere before the end of file`, start);
}

function skipIndent(p: Parser, indent: number): void {
  const found = p.match(/[ \t]*/y).length;
  if (found < indent && !isBlank(p.peek(found))) p.fail(`heredoc line must have an indent greater than or equal to ${indent}`);
  p.pos += Math.min(found, indent);
}

export function parseChar(p: Parser): ast.CharLiteral {
  const start = p.pos++;
  const char = p.take(/[^]/uy);
  if (char === "'") p.fail("invalid empty char literal (did you mean '\\''?)", start);
  const text = char === "\\" ? takeCharEscape(p) : char;
  if (p.peek() !== "'" || [...text].length !== 1) p.fail(`unterminated char literal${char && ", use double quotes for strings"}`, start);
  p.pos++;
  return p.node("CharLiteral", start, { value: text.codePointAt(0)! });
}

export function parseSymbol(p: Parser): ast.SymbolLiteral {
  const start = p.pos++;
  const value = p.peek() === '"' ? takeQuotedSymbol(p, start) : p.take(SYMBOL_NAME) || p.take(OPERATOR_NAME) || undefined;
  if (value !== undefined) return p.node("SymbolLiteral", start, { value });
  p.pos = start;
  return p.unexpected();
}

function takeQuotedSymbol(p: Parser, start: number): string {
  let value = "";
  for (p.pos++; p.peek() !== '"';) {
    const char = p.text[p.pos++] ?? p.fail("unterminated quoted symbol", start);
    value += char === "\\" ? takeStringEscape(p) : char;
  }
  p.pos++;
  return joinRawBytes(value);
}
