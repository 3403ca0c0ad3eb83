/**
 * Reads the text between a macro's tags.
 *
 * That text is not code until it is expanded, so it is only skimmed: enough to know strings and comments,
 * where `%name` is no fresh variable, and to pair keywords, which finds the `end` of the macro itself.
 */
import type { Parser } from "./parser.js";
import { isWordStart } from "./scanner.js";
import { HEREDOC_OPENING, PERCENT_OPENING, closerOf } from "./strings.js";

/** What the text stands inside. An immutable stack, so that each branch of an `{% if %}` starts from the same one. */
type Enclosure =
  | { kind: "string"; open: string; close: string; raw: boolean; outer?: Enclosure }
  | { kind: "heredoc"; name: string; raw: boolean; outer?: Enclosure }
  | { kind: "interpolation" | "braces" | "comment" | "escapedTag"; outer?: Enclosure };

export interface TextState {
  inside?: Enclosure;
  /** Keywords that await their `end`. */
  openKeywords: number;
  /** A value came last on this line, so an `if` here is a suffix. */
  afterValue: boolean;
  previousWord: string;
  /** Heredocs whose bodies start on the next line. */
  heredocs: readonly string[];
}

/** Why the reader stopped. */
export type Stop = "tag" | "freshVariable" | "escape" | "end" | "eof";

const OPENERS = new Set(["begin", "case", "do", "def", "class", "struct", "module", "enum", "macro", "annotation", "lib"]);
const OPENERS_AT_START = new Set(["if", "unless", "while", "until", "select", "union"]);
const BEFORE_STATEMENT = new Set(["begin", "do", "else", "then", "ensure"]);
const CHAR_LITERAL = /'(?:[^\\']|\\[^u]|\\u\{?\w+\}?)'/uy;

export const initialTextState = (): TextState => ({ openKeywords: 0, afterValue: false, previousWord: "", heredocs: [] });

/** Moves the cursor to the next thing that is not plain text. */
export function skimText(p: Parser, state: TextState, stopsAtEnd: boolean): Stop {
  for (;;) {
    const char = p.peek();
    const next = p.peek(1);
    if (char === undefined) return "eof";
    if (char === "{" && (next === "{" || next === "%")) return "tag";
    if (char === "\\" && (next === "%" || (next === "{" && (p.peek(2) === "{" || p.peek(2) === "%")))) return "escape";
    const { inside } = state;
    if (inside?.kind === "string" || inside?.kind === "heredoc") skimQuoted(p, state, inside);
    else if (inside?.kind === "comment" || inside?.kind === "escapedTag") {
      if (inside.kind === "comment" ? char === "\n" : p.at("%}")) state.inside = inside.outer;
      else p.pos++;
    } else if (isWordStart(char)) {
      if (skimWord(p, state) && stopsAtEnd && state.openKeywords < 0) return "end";
    } else if (char === "%" && isWordStart(next) && !p.match(PERCENT_OPENING)) return "freshVariable";
    else skimPunctuation(p, state, char);
  }
}

/** Takes `\{{`, `\{%` or `\%`, and gives it without the backslash. */
export function takeEscape(p: Parser, state: TextState): string {
  const escaped = p.take(/\\(?:%|\{.)/y).slice(1);
  if (escaped === "{%") state.inside = { kind: "escapedTag", outer: state.inside };
  return escaped;
}

function skimQuoted(p: Parser, state: TextState, inside: Enclosure & { kind: "string" | "heredoc" }): void {
  const char = p.text[p.pos++];
  if (char === "\\" && !inside.raw) p.pos = Math.min(p.pos + 1, p.text.length);
  else if (char === "#" && p.peek() === "{") {
    p.pos++;
    if (!inside.raw) state.inside = { kind: "interpolation", outer: inside };
  } else if (inside.kind === "heredoc") {
    if (char !== "\n" || p.text.slice(p.pos, p.lineEnd()).trim() !== inside.name) return;
    p.pos = p.lineEnd();
    state.inside = inside.outer;
  } else if (char === inside.close) state.inside = inside.outer;
  else if (char === inside.open) state.inside = { ...inside, outer: inside };
}

/** Takes a word, and tells whether it was the keyword `end`. */
function skimWord(p: Parser, state: TextState): boolean {
  const before = p.peek(-1);
  const isGlued = before === "}" && p.peek(-2) === "}";
  const isMember = (before === "." && p.peek(-2) !== ".") || before === "@" || before === ":" || before === "$" || before === "%";
  const word = p.takeWord();
  const { afterValue, previousWord } = state;
  state.afterValue = isMember || !BEFORE_STATEMENT.has(word);
  state.previousWord = word;
  if (p.def && word === "yield" && !isMember) p.def.yieldArity ??= 0;
  if (word === p.def?.blockName && !isMember) p.def.capturesBlock = true;

  const opens = OPENERS.has(word) || (word === "fun" && state.openKeywords === 0) || (!afterValue && OPENERS_AT_START.has(word));
  if ((!opens && word !== "end") || isMember || previousWord === "def" || p.match(/:(?!:)| : | = |\{\{/y)) return false;
  if (word === "end") state.openKeywords--;
  else if (!isGlued && !(word === "def" && previousWord === "abstract") && !(word === "union" && !p.match(/ [A-Z{]/y)))
    state.openKeywords++;
  return word === "end";
}

function skimPunctuation(p: Parser, state: TextState, char: string): void {
  if (char === " " || char === "\t") {
    p.take(/[ \t]+/y);
    return;
  }
  const { inside: outer, previousWord } = state;
  state.previousWord = "";
  const opening = char === '"' ? char : char === "%" && previousWord !== "def" ? p.match(PERCENT_OPENING) : "";
  const whole = char === "'" ? p.match(CHAR_LITERAL) : char === "<" ? p.match(HEREDOC_OPENING) : char === "\\" ? p.match(/\\\r?\n/y) : "";
  if (char === "\n" && state.heredocs.length > 0) {
    const [opened, ...later] = state.heredocs;
    state.inside = { kind: "heredoc", name: opened.replaceAll("'", ""), raw: opened[0] === "'", outer };
    state.heredocs = later;
    return;
  }
  if (opening) {
    const open = opening.at(-1)!;
    state.inside = { kind: "string", open, close: closerOf(open), raw: /[qwi]/.test(opening), outer };
  } else if (char === "<" && whole) state.heredocs = [...state.heredocs, whole.slice(3)];
  else if (char === "#" && p.peek(1) !== "{") state.inside = { kind: "comment", outer };
  else if (char === "{" && outer) state.inside = { kind: "braces", outer };
  else if (char === "}" && outer) state.inside = outer.outer;
  if (char !== "\\" && char !== "?") state.afterValue = whole !== "" || !"\n;=(,[{|&!<>+-:".includes(char);
  p.pos += (opening || whole || char).length;
}
