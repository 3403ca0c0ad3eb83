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
/** So many digits make an exact double, and dividing that by an exact power of ten rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

export class JsonScanner {
  line = 1;
  column = 0;
  maxNesting = 512;
  private readonly text: string;
  /** The text and a NUL, since V8 reads a typed array much faster than a string. */
  private readonly bytes: Buffer;
  /** Null for a number that nothing has asked the spelling of. */
  private spelled: Str | null = "";
  private numberStart = 0;
  private numberEnd = 0;
  /** The last number, or NaN if only its spelling gives it exactly. */
  private shortNumber = NaN;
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
    this.bytes = Buffer.allocUnsafe(this.text.length + 1);
    this.bytes[this.bytes.write(this.text, "latin1")] = 0;
  }

  /** A string's contents, a number's or literal's spelling, or what the mistake is. */
  get value(): Str {
    return (this.spelled ??= this.text.slice(this.numberStart, this.numberEnd));
  }

  /** The current value as a float, which may be infinite. */
  float(): number {
    return this.spelled === null && !Number.isNaN(this.shortNumber) ? this.shortNumber : Number(this.value);
  }

  /** The current value, if it is an Int32 that needs no parsing. */
  smallInteger(): number | null {
    const integer = this.shortNumber | 0;
    return this.spelled === null && Object.is(integer, this.shortNumber) ? integer : null;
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
    this.spelled = fromText(message);
    if (at !== this.start) this.column = at - this.lineStart + 1;
    return MISTAKE;
  }

  private unexpectedChar(at: number): number {
    const [char = "\0"] = toText(fromBytes(this.text.slice(at, at + 4)));
    return this.mistake(`Unexpected char '${char}'`, at);
  }

  private token(): number {
    const { bytes } = this;
    let at = this.position;
    let code = bytes[at];
    for (; code <= 32 && (code === 32 || code === 10 || code === 9 || code === 13); code = bytes[++at]) {
      if (code !== 10) continue;
      this.line++;
      this.lineStart = at + 1;
    }
    this.start = at;
    this.position = at + 1;
    this.column = at - this.lineStart + 1;
    switch (code) {
      case 34:
        return this.plainString(at + 1);
      case 44:
        return COMMA;
      case 58:
        return COLON;
      case 91:
        return BEGIN_ARRAY;
      case 93:
        return END_ARRAY;
      case 123:
        return BEGIN_OBJECT;
      case 125:
        return END_OBJECT;
      default:
        return isDigit(code) || code === 45 ? this.number(at) : this.word(at);
    }
  }

  private word(start: number): number {
    const { bytes } = this;
    const word = bytes[start] === 116 ? "true" : bytes[start] === 102 ? "false" : bytes[start] === 110 ? "null" : "";
    if (word === "" && start < this.text.length) return this.unexpectedChar(start);
    this.position = start;
    for (let index = 0; index < word.length; index++, this.position++) {
      if (bytes[this.position] !== word.charCodeAt(index)) return this.unexpectedChar(this.position);
    }
    if (word === "") return EOF;
    this.spelled = word;
    return word === "null" ? NULL : BOOL;
  }

  private number(start: number): number {
    const { bytes } = this;
    const first = bytes[start] === 45 ? start + 1 : start;
    let end = first;
    let digits = 0;
    for (; isDigit(bytes[end]); end++) digits = digits * 10 + (bytes[end] - 48);
    const point = end;
    if (bytes[point] === 46) for (end++; isDigit(bytes[end]); end++) digits = digits * 10 + (bytes[end] - 48);
    const isPlain = point > first && end !== point + 1 && (bytes[first] !== 48 || point === first + 1);
    if (!isPlain || end - first > EXACT_DIGITS || bytes[end] === 46 || (bytes[end] | 32) === 101) return this.anyNumber(start);
    const magnitude = end === point ? digits : digits / POWERS_OF_TEN[end - point - 1];
    this.takeNumber(start, end, first === start ? magnitude : -magnitude);
    return end === point ? INT : FLOAT;
  }

  private anyNumber(start: number): number {
    const { text } = this;
    NUMBER.lastIndex = start;
    const found = NUMBER.exec(text);
    if (!found) return this.unexpectedChar(start + 1);
    const end = NUMBER.lastIndex;
    if (/[\d.eE]/.test(text.charAt(end))) return this.unexpectedChar(/\d/.test(text[end]) || found[2] ? end : end + 1);
    this.takeNumber(start, end, NaN);
    return (found[1] ?? found[2]) ? FLOAT : INT;
  }

  private takeNumber(start: number, end: number, value: number): void {
    this.spelled = null;
    this.numberStart = start;
    this.numberEnd = this.position = end;
    this.shortNumber = value;
  }

  /** Most strings are ASCII with no escapes. */
  private plainString(start: number): number {
    const { bytes } = this;
    let at = start;
    for (let code = bytes[at]; code !== 34; code = bytes[++at]) if (code < 32 || code === 92 || code >= 128) return this.string(start);
    this.spelled = this.text.slice(start, at);
    this.position = at + 1;
    return STRING;
  }

  private string(start: number): number {
    const { text } = this;
    let [done, from, wide] = ["", start, false];
    for (let at = start; at < text.length; at++) {
      const code = this.bytes[at];
      if (code === 34) {
        const bytes = done + text.slice(from, at);
        this.spelled = wide ? new WideString(bytes) : done ? fromBytes(bytes) : bytes;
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
