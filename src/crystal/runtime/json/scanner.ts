/** Reads JSON text as a series of events, checking its punctuation on the way. */
import { WideString, bytesOf, fromBytes, fromText, toText } from "../strings.js";
import type { Str } from "../strings.js";

/** As JSON::PullParser::Kind, then a mistake. */
const [NULL, BOOL, INT, FLOAT, STRING, BEGIN_ARRAY, END_ARRAY, BEGIN_OBJECT, END_OBJECT, EOF, MISTAKE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const [COMMA, COLON] = [11, 12];
/** What the innermost container needs next. */
const [TOP, FIRST_ELEMENT, NEXT_ELEMENT, FIRST_KEY, NEXT_KEY, VALUE] = [0, 1, 2, 3, 4, 5];

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const HEX = /[\da-fA-F]{4}/y;
const ESCAPES: Record<string, string | undefined> = { '"': '"', "\\": "\\", "/": "/", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const PUNCTUATION: Record<string, number | undefined> = {
  "[": BEGIN_ARRAY,
  "]": END_ARRAY,
  "{": BEGIN_OBJECT,
  "}": END_OBJECT,
  ",": COMMA,
  ":": COLON,
};

export class JsonScanner {
  /** A string's contents, a number's or literal's spelling, or what the mistake is. */
  value: Str = "";
  line = 1;
  column = 0;
  maxNesting = 512;
  private readonly text: string;
  private position = 0;
  private start = 0;
  /** Moves forward with each continuation byte, so that columns count characters. */
  private lineStart = 0;
  private state = TOP;
  private readonly outer: number[] = [];

  /** `wording` has "%s" where an unexpected token goes. */
  constructor(
    input: Str,
    private readonly wording: string,
  ) {
    this.text = bytesOf(input);
  }

  next(): number {
    const { state } = this;
    let kind = this.token();
    if (
      kind === END_ARRAY
        ? state === FIRST_ELEMENT || state === NEXT_ELEMENT
        : kind === END_OBJECT && (state === FIRST_KEY || state === NEXT_KEY)
    ) {
      this.state = this.outer.pop()!;
      return kind;
    }
    if (state === NEXT_ELEMENT || state === NEXT_KEY || state === VALUE) {
      if (kind !== (state === VALUE ? COLON : COMMA)) return this.unexpected(kind);
      kind = this.token();
    }
    if (state === FIRST_KEY || state === NEXT_KEY) {
      this.state = VALUE;
      return kind === STRING ? kind : this.unexpected(kind);
    }
    this.state = state === TOP ? TOP : state === VALUE ? NEXT_KEY : NEXT_ELEMENT;
    if (kind <= STRING || (kind === EOF && state === TOP)) return kind;
    if (kind !== BEGIN_ARRAY && kind !== BEGIN_OBJECT) return this.unexpected(kind);
    if (this.outer.push(this.state) > this.maxNesting) return this.mistake(`Nesting of ${this.outer.length} is too deep`);
    this.state = kind === BEGIN_ARRAY ? FIRST_ELEMENT : FIRST_KEY;
    return kind;
  }

  /** The next token as it is written, whatever came before it; null for a mistake. */
  nextSpelling(): Str | null {
    return this.token() === MISTAKE ? null : fromBytes(this.text.slice(this.start, this.position));
  }

  /** Complains of the current token. */
  unexpected(kind: number): number {
    if (kind === MISTAKE) return kind;
    const token = kind === EOF ? "<EOF>" : toText(kind === STRING ? this.value : this.text.slice(this.start, this.position));
    return this.mistake(this.wording.replace("%s", () => token));
  }

  private mistake(message: string, at = this.start): number {
    this.value = fromText(message);
    if (at !== this.start) this.column = at - this.lineStart + 1;
    return MISTAKE;
  }

  private unexpectedChar(at: number): number {
    const [char = "\0"] = toText(fromBytes(this.text.slice(at, at + 4)));
    return this.mistake(`Unexpected char '${char}'`, at);
  }

  private token(): number {
    const { text } = this;
    let at = this.position;
    let code = text.charCodeAt(at);
    for (; code === 32 || code === 10 || code === 9 || code === 13; code = text.charCodeAt(++at)) {
      if (code === 10) [this.line, this.lineStart] = [this.line + 1, at + 1];
    }
    this.start = this.position = at;
    this.column = at - this.lineStart + 1;
    if (at >= text.length) return EOF;
    if (code === 34) return this.string(at + 1);
    if (code === 45 || (code >= 48 && code <= 57)) return this.number(at);
    if (code === 116) return this.literal("true", BOOL);
    if (code === 102) return this.literal("false", BOOL);
    if (code === 110) return this.literal("null", NULL);
    this.position++;
    return code === 44 ? COMMA : code === 58 ? COLON : (PUNCTUATION[text[at]] ?? this.unexpectedChar(at));
  }

  private literal(word: string, kind: number): number {
    for (let index = 0; index < word.length; index++, this.position++) {
      if (this.text.charCodeAt(this.position) !== word.charCodeAt(index)) return this.unexpectedChar(this.position);
    }
    this.value = word;
    return kind;
  }

  private number(start: number): number {
    const { text } = this;
    let end = start;
    let code = text.charCodeAt(end);
    while (code >= 48 && code <= 57) code = text.charCodeAt(++end);
    const plain = end > start && code !== 46 && (code | 32) !== 101 && (end === start + 1 || text.charCodeAt(start) !== 48);
    let kind = INT;
    if (!plain) {
      NUMBER.lastIndex = start;
      const found = NUMBER.exec(text);
      if (!found) return this.unexpectedChar(start + 1);
      end = NUMBER.lastIndex;
      if (/[\d.eE]/.test(text.charAt(end))) return this.unexpectedChar(/\d/.test(text[end]) || found[2] ? end : end + 1);
      if (found[1] ?? found[2]) kind = FLOAT;
    }
    this.value = text.slice(start, (this.position = end));
    return kind;
  }

  private string(start: number): number {
    const { text } = this;
    let [done, from, wide] = ["", start, false];
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 34) {
        const bytes = done + text.slice(from, at);
        this.value = wide ? new WideString(bytes) : done ? fromBytes(bytes) : bytes;
        this.position = at + 1;
        return STRING;
      }
      if (code < 32) return this.unexpectedChar(at);
      if (code >= 128) wide = true;
      if (code >> 6 === 2) this.lineStart++;
      if (code !== 92) continue;
      const escaped = this.escape(at + 1);
      if (escaped === undefined) return MISTAKE;
      done += text.slice(from, at) + escaped;
      at = (from = this.position) - 1;
    }
    return this.mistake("Unterminated string", text.length);
  }

  /** The bytes that an escape stands for. It leaves `position` after it. */
  private escape(at: number): string | undefined {
    const { text } = this;
    this.position = at + 1;
    if (text[at] !== "u") return ESCAPES[text[at]] ?? void this.mistake(`Unknown escape char: ${text.charAt(at)}`, at);
    const first = this.hex(at + 1);
    if (first === undefined) return undefined;
    let units = [first];
    if (first >= 0xd800 && first < 0xe000) {
      const second = first < 0xdc00 && text.startsWith("\\u", at + 5) ? this.hex(at + 7) : undefined;
      if (second === undefined || second < 0xdc00 || second >= 0xe000) return void this.mistake("Unterminated UTF-16 sequence", at + 5);
      units = [first, second];
    }
    return bytesOf(fromText(String.fromCharCode(...units)));
  }

  private hex(at: number): number | undefined {
    HEX.lastIndex = at;
    if (!HEX.test(this.text))
      return void this.mistake(`Unexpected char in hex number: '${/[^\da-fA-F]/.exec(this.text.slice(at, at + 4))?.[0] ?? "\\0"}'`, at);
    this.position = at + 4;
    return parseInt(this.text.slice(at, at + 4), 16);
  }
}
