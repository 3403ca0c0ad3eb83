/** The lexical level of a pattern: escapes that stand for characters, and bracketed sets. */
import { complement, escapeClass, posixClass, propertyClass } from "./classes.js";
import type { CharSet, NamedClass } from "./tree.js";

/** Its message is what Crystal reports: PCRE2's wording, and a byte offset. */
export class PatternError extends Error {}

const CONTROL_ESCAPES = new Map([
  ["a", 0x07],
  ["e", 0x1b],
  ["f", 0x0c],
  ["n", 0x0a],
  ["r", 0x0d],
  ["t", 0x09],
]);

const POSIX_CLASS = /\[:(\^?)([a-z]*):\]/y;

export class PatternReader {
  at = 0;
  /** Between `\Q` and `\E`. */
  quoting = false;

  constructor(readonly source: string) {}

  get done(): boolean {
    return this.at >= this.source.length;
  }

  sees(text: string): boolean {
    return this.source.startsWith(text, this.at);
  }

  skip(text: string): boolean {
    const found = this.sees(text);
    if (found) this.at += text.length;
    return found;
  }

  /** `pattern` is sticky. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  nextChar(): number {
    const char = this.source.codePointAt(this.at) ?? this.fail("\\ at end of pattern");
    this.at += char > 0xffff ? 2 : 1;
    return char;
  }

  fail(problem: string, at = this.at): never {
    throw new PatternError(`${problem} at ${Buffer.byteLength(this.source.slice(0, at))}`);
  }

  /** Passes any `\Q` and `\E`; true if there was one. */
  skipQuoteMarks(): boolean {
    const start = this.at;
    for (;;) {
      if (this.skip("\\E")) this.quoting = false;
      else if (!this.quoting && this.skip("\\Q")) this.quoting = true;
      else return this.at > start;
    }
  }

  /** After a backslash: one character, or a class of them. */
  escape(): number | NamedClass {
    const code = this.take(/x\{([\da-fA-F]+)\}|N\{U\+([\da-fA-F]+)\}|x(?!\{)([\da-fA-F]{0,2})|o\{([0-7]+)\}|([0-7]{1,3})/y);
    if (code) {
      const hex = code[1] ?? code[2] ?? code[3];
      return this.checkedCodePoint(hex === undefined ? parseInt(code[4] ?? code[5], 8) : parseInt(`0${hex}`, 16));
    }
    const control = this.take(/c([ -~])/y);
    if (control) return control[1].toUpperCase().charCodeAt(0) ^ 0x40;
    const char = this.nextChar();
    const letter = String.fromCodePoint(char);
    if (letter === "p" || letter === "P") return this.property(letter === "P");
    if (!/[a-zA-Z]/.test(letter)) return char;
    if ("FLlNUu".includes(letter)) this.fail("PCRE2 does not support \\F, \\L, \\l, \\N{name}, \\U, or \\u");
    if (letter === "C") this.fail("\\C, which matches a single byte, is not supported");
    return CONTROL_ESCAPES.get(letter) ?? escapeClass(letter) ?? this.fail("unrecognized character follows \\", this.at - 1);
  }

  /** After the opening bracket. */
  set(caseless: boolean): CharSet {
    if (/^:\^?[a-z]+:\]/.test(this.source.slice(this.at))) this.fail("POSIX named classes are supported only within a class", this.at - 1);
    const set: CharSet = { kind: "set", negated: this.skip("^"), caseless, ranges: [], classes: [] };
    for (let first = true; ; first = false) {
      this.skipQuoteMarks();
      if (!first && !this.quoting && this.skip("]")) return set;
      const low = this.setMember(caseless);
      this.skipQuoteMarks();
      const isRange = !this.quoting && this.take(/-(?!\])/y) !== null;
      const high = isRange ? this.setMember(caseless) : low;
      if (typeof low === "number" && typeof high === "number") {
        if (high < low) this.fail("range out of order in character class", this.at - 1);
        set.ranges.push([low, high]);
      } else if (isRange || typeof low === "number") {
        this.fail("invalid range in character class", this.at - 1);
      } else {
        set.classes.push(low);
      }
    }
  }

  private setMember(caseless: boolean): number | NamedClass {
    this.skipQuoteMarks();
    if (this.done) this.fail("missing terminating ] for character class");
    if (this.quoting) return this.nextChar();
    const posix = this.take(POSIX_CLASS);
    if (posix) {
      const members = posixClass(posix[2], caseless) ?? this.fail("unknown POSIX class name");
      return posix[1] ? complement(members) : members;
    }
    return this.skip("\\b") ? 0x08 : this.skip("\\") ? this.escape() : this.nextChar();
  }

  private property(negated: boolean): NamedClass {
    const match = this.take(/\{(\^?)([^}]*)\}|([a-zA-Z])/y) ?? this.fail("malformed \\P or \\p sequence");
    const members = propertyClass(match[2] ?? match[3]) ?? this.fail("unknown property after \\P or \\p");
    return negated !== (match[1] === "^") ? complement(members) : members;
  }

  private checkedCodePoint(char: number): number {
    if (char > 0x10ffff) this.fail("character code point value in \\x{} or \\o{} is too large", this.at - 1);
    if (char >= 0xd800 && char <= 0xdfff) this.fail("disallowed Unicode code point (>= 0xd800 && <= 0xdfff)", this.at - 1);
    return char;
  }
}
