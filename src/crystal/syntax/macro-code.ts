/** Macro bodies and the tags in them: `{{ }}`, `{% %}`, their control forms, and fresh variables. */
import type * as ast from "./ast.js";
import { initialTextState, skimText, takeEscape } from "./macro-text.js";
import type { TextState } from "./macro-text.js";
import { parseValue } from "./operators.js";
import type { Parser } from "./parser.js";
import { parseBody, parseStatement, sequence } from "./statements.js";

const CLOSING_TAG = /\{%\s*(?:end|else|elsif)\b/y;

/** The body of a `macro`, through its `end`. */
export function parseMacroBody(p: Parser): ast.Node {
  return parsePieces(p, initialTextState(), p.pos, true);
}

/** A tag that stands in ordinary code. */
export function parseInlineMacro(p: Parser): ast.Node {
  if (p.inMacroCode) p.fail("can't nest macro expressions");
  return p.inFreshScope(() => p.level(() => parseTag(p, initialTextState())));
}

/** Text and tags, up to a closing tag, or through the `end` of a whole macro. */
function parsePieces(p: Parser, state: TextState, opening: number, isWholeMacro: boolean): ast.Node {
  const pieces: ast.Node[] = [];
  let [start, value] = [p.pos, ""];
  for (;;) {
    const from = p.pos;
    const stop = skimText(p, state, isWholeMacro);
    if (stop === "eof") p.fail("unterminated macro", opening);
    const end = stop === "end" ? p.pos - "end".length : p.pos;
    value += p.text.slice(from, end);
    if (stop === "escape") {
      value += takeEscape(p, state);
      continue;
    }
    if (value !== "") pieces.push({ kind: "MacroLiteral", source: p.source, start, end, value });
    if (stop === "end" || (!isWholeMacro && p.match(CLOSING_TAG))) return sequence(p, pieces);
    pieces.push(stop === "tag" ? p.level(() => p.nested(() => parseTag(p, state))) : parseFreshVariable(p));
    skipEscapedBlanks(p);
    state.afterValue = true;
    state.previousWord = "";
    [start, value] = [p.pos, ""];
  }
}

/** A backslash right after a tag swallows the blanks that follow. */
function skipEscapedBlanks(p: Parser): void {
  if (p.peek(-1) === "}") p.take(/\\\s+/y);
}

function inCode<T>(p: Parser, parse: (p: Parser) => T): T {
  const { inMacroCode } = p;
  p.inMacroCode = true;
  p.skipLines();
  const result = p.enclosed(parse, false);
  p.inMacroCode = inMacroCode;
  return result;
}

function parseFreshVariable(p: Parser): ast.MacroVar {
  const start = p.pos++;
  const name = p.takePlainWord();
  if (!p.take(/\{(?![{%])/y)) return p.node("MacroVar", start, { name });
  const keys: ast.Node[] = [];
  p.list("}", () => keys.push(inCode(p, parseValue)));
  return p.node("MacroVar", start, { name, keys });
}

function closeTag(p: Parser): void {
  p.skipLines();
  p.expect("%}");
}

function parseTag(p: Parser, state: TextState): ast.Node {
  const start = p.pos;
  p.pos += 2;
  if (p.peek(-1) === "{") {
    const value = inCode(p, parseOutput);
    p.skipLines();
    p.expect("}");
    p.expect("}");
    return p.node("MacroExpression", start, { value, output: true });
  }
  const control = parseControlTag(p, state, start);
  if (control) return control;
  p.pos = start + 2;
  const value = inCode(p, parseBody);
  closeTag(p);
  return p.node("MacroExpression", start, { value, output: false });
}

function parseOutput(p: Parser): ast.Node {
  const start = p.pos;
  const stars = p.take(/\*\*?/y);
  p.skipSpace();
  const value = parseStatement(p);
  return stars ? p.node(stars === "*" ? "Splat" : "DoubleSplat", start, { value }) : value;
}

/** Gives undefined for a tag that holds plain statements, which may start with `if` too. */
function parseControlTag(p: Parser, state: TextState, start: number): ast.Node | undefined {
  p.skipLines();
  const word = p.takeWord();
  switch (word) {
    case "if":
    case "unless": {
      const condition = inCode(p, parseValue);
      p.skipLines();
      return p.at("%}") ? parseBranches(p, state, start, condition, word === "unless") : undefined;
    }
    case "begin": {
      const condition = p.node("BoolLiteral", start, { value: true });
      p.skipLines();
      return p.at("%}") ? p.node("MacroIf", start, { condition, then: parseLastBranch(p, state, start), else: p.nop() }) : undefined;
    }
    case "for":
      return p.inBlockScope(() => parseFor(p, state, start));
    case "verbatim":
      p.expectWord("do");
      return p.node("MacroVerbatim", start, { body: parseLastBranch(p, state, start) });
    default:
      return undefined;
  }
}

/** From the end of an opening tag to the keyword of the next closing one. Keywords in a branch need not pair up. */
function parseBranch(p: Parser, state: TextState, start: number): ast.Node {
  closeTag(p);
  skipEscapedBlanks(p);
  const body = parsePieces(p, { ...state, afterValue: false }, start, false);
  p.pos += 2;
  p.skipLines();
  return body;
}

function parseLastBranch(p: Parser, state: TextState, start: number): ast.Node {
  const body = parseBranch(p, state, start);
  p.expectWord("end");
  closeTag(p);
  return body;
}

function parseBranches(p: Parser, state: TextState, start: number, condition: ast.Node, unless: boolean): ast.MacroIf {
  const first = parseBranch(p, state, start);
  const secondStart = p.pos;
  let second: ast.Node = p.nop();
  if (unless && p.word() === "elsif") p.unexpected();
  if (p.acceptWord("elsif")) second = p.nested(() => parseBranches(p, state, secondStart, inCode(p, parseValue), false));
  else if (p.acceptWord("else")) second = parseLastBranch(p, state, start);
  else {
    p.expectWord("end");
    closeTag(p);
  }
  return p.node("MacroIf", start, { condition, then: unless ? second : first, else: unless ? first : second, unless });
}

function parseFor(p: Parser, state: TextState, start: number): ast.MacroFor {
  const vars: ast.Var[] = [];
  do {
    p.skipSpace();
    vars.push(p.variable("Var", p.pos, p.takeWord() || p.unexpected(" (expecting ident or underscore)")));
  } while (p.accept(","));
  p.expectWord("in");
  const iterable = inCode(p, parseValue);
  for (const { name } of vars) p.declare(name);
  return p.node("MacroFor", start, { vars, iterable, body: parseLastBranch(p, state, start) });
}
