/**
 * A cursor over source text: blanks, comments, words, and the wording of token errors.
 *
 * There is no token stream. What `/`, `%`, `{` or `<<-` starts depends on where the grammar stands, so each
 * rule reads the characters that it expects.
 */
import { fail } from "../../source/diagnostic.js";
import type { Source } from "../../source/source.js";

export const MAX_SOURCE_LENGTH = 16 * 1024 * 1024;

const WORD = /[A-Za-z_\u00a0-\uffff][\w\u00a0-\uffff]*/y;
const TOKEN =
  /(?:@@?|\$)?[\w\u00a0-\uffff]+[?!]?|\.\.\.?|<=>|===|=[=>~]|![=~]|->|::|\{[{%]|%\}|(?:&&|\|\||<<|>>|&?\*\*|\/\/|&?[-+*]|[/%|&^<>])=?|[^]/y;

export const isDigit = (char: string | undefined): boolean => char !== undefined && char >= "0" && char <= "9";
export const isBlank = (char: string | undefined): boolean => char === " " || char === "\n" || char === "\t" || char === "\r";

export function isWordStart(char: string | undefined): boolean {
  return char !== undefined && ((char >= "a" && char <= "z") || (char >= "A" && char <= "Z") || char === "_" || char >= "\u00a0");
}

export const isWordPart = (char: string | undefined): boolean => isWordStart(char) || isDigit(char);

export function isConstantName(word: string): boolean {
  if (word < "\u00a0") return word >= "A" && word < "[";
  const first = String.fromCodePoint(word.codePointAt(0)!);
  return first !== first.toLowerCase();
}

export class Scanner {
  readonly text: string;
  pos = 0;
  /** For a line that opens heredocs: from the offset of its line break to the end of their bodies. */
  heredocEnds: Map<number, number> | undefined;
  private skippedFrom = 0;
  private skippedTo = -1;
  private wordStart = -1;
  private lastWord = "";

  constructor(readonly source: Source) {
    this.text = source.text;
  }

  /** Where the last token ended, whatever blanks were skipped since. */
  get end(): number {
    return this.pos === this.skippedTo ? this.skippedFrom : this.pos;
  }

  /** Whether blanks stand between the last token and the cursor. */
  get spaced(): boolean {
    return this.end < this.pos;
  }

  peek(ahead = 0): string | undefined {
    return this.text[this.pos + ahead];
  }

  at(text: string): boolean {
    return this.text.startsWith(text, this.pos);
  }

  /** What a sticky pattern matches at the cursor, or "". */
  match(pattern: RegExp, from = this.pos): string {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? this.text.slice(from, pattern.lastIndex) : "";
  }

  take(pattern: RegExp): string {
    const found = this.match(pattern);
    this.pos += found.length;
    return found;
  }

  lineEnd(from = this.pos): number {
    const found = this.text.indexOf("\n", from);
    return found < 0 ? this.text.length : found;
  }

  /** Skips spaces and a comment, but not the end of the line. Gives the next character. */
  skipSpace(): string | undefined {
    const char = this.text[this.pos];
    return char > "#" && char !== "\\" ? char : this.skip(false, false);
  }

  skipLines(): string | undefined {
    return this.skip(true, false);
  }

  skipSeparators(): string | undefined {
    return this.skip(true, true);
  }

  private skip(lines: boolean, semicolons: boolean): string | undefined {
    const { text } = this;
    let { pos } = this;
    if (pos !== this.skippedTo) this.skippedFrom = pos;
    for (;;) {
      const char = text[pos];
      if (char === " " || char === "\t" || (char === ";" && semicolons)) pos++;
      else if (char === "\n" && lines) pos = this.afterLineBreak(pos);
      else if (char === "#") pos = this.lineEnd(pos);
      else if (char === "\r") pos = text[pos + 1] === "\n" ? pos + 1 : this.fail("expected '\\n' after '\\r'", pos);
      else if (char === "\\" && (text[pos + 1] === "\n" || text.startsWith("\r\n", pos + 1))) pos = this.afterLineBreak(this.lineEnd(pos));
      else {
        this.pos = this.skippedTo = pos;
        return char;
      }
    }
  }

  afterLineBreak(offset: number): number {
    return this.heredocEnds?.get(offset) ?? offset + 1;
  }

  /** The name at the cursor, or "". A method's name includes its `?` or `!`. */
  word(): string {
    if (this.wordStart === this.pos) return this.lastWord;
    let word = this.match(WORD);
    const after = this.pos + word.length;
    const mark = this.text[after];
    if ((mark === "?" || mark === "!") && word !== "" && !isConstantName(word)) {
      const startsOperator = this.text[after + 1] === "=" && !(mark === "?" && "=>~".includes(this.text[after + 2]));
      if (!startsOperator) word += mark;
    }
    this.wordStart = this.pos;
    return (this.lastWord = word);
  }

  takeWord(): string {
    const word = this.word();
    this.pos += word.length;
    return word;
  }

  /** A name with no `?` or `!`, as variables have. */
  takePlainWord(): string {
    return this.take(WORD);
  }

  /** Whether the cursor is at `name:`, which is a label even if the name is a keyword. */
  atLabel(): boolean {
    const { length } = this.word();
    return length > 0 && this.peek(length) === ":" && this.peek(length + 1) !== ":";
  }

  accept(text: string): boolean {
    this.skipSpace();
    if (!this.at(text)) return false;
    this.pos += text.length;
    return true;
  }

  acceptWord(word: string): boolean {
    if (this.skipSpace() !== word[0] || this.word() !== word) return false;
    this.pos += word.length;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`token '${text}'`);
  }

  expectWord(word: string): void {
    if (!this.acceptWord(word)) this.expected(`identifier '${word}'`);
  }

  /** The next token, as error messages name it. */
  token(): string {
    const char = this.peek();
    if (char === undefined) return "EOF";
    if (char === "\n") return "NEWLINE";
    return char === '"' ? "DELIMITER_START" : this.match(TOKEN);
  }

  expected(what: string): never {
    return this.fail(`expecting ${what}, not '${this.token()}'`);
  }

  unexpected(detail = ""): never {
    const token = this.token();
    return this.fail(`unexpected token: ${this.peek() === undefined ? token : JSON.stringify(token)}${detail}`);
  }

  fail(message: string, start = this.pos, hint?: string): never {
    return fail({ source: this.source, start, end: start + this.match(TOKEN, start).length }, message, hint);
  }
}
