/** Reads the parts of a pattern that stand for one character: escapes, classes and bracketed sets. */
import { escapeDefinition, posixDefinition, propertyDefinition } from "./classes.js";
import { type CharSet, type RegexSyntax, Untranslatable } from "./tree.js";

const CONTROLS: Record<string, number | undefined> = { f: 0x0c, n: 0x0a, r: 0x0d, t: 0x09, v: 0x0b };
const GUEST_CONTROLS: Record<string, number | undefined> = { a: 0x07, e: 0x1b };
const [FIRST_SURROGATE, LAST_SURROGATE, LAST_CHAR] = [0xd800, 0xdfff, 0x10ffff];

const negated = (set: CharSet, isNegated = true): CharSet => (isNegated ? { kind: "not", set } : set);
const isSurrogate = (char: number): boolean => char >= FIRST_SURROGATE && char <= LAST_SURROGATE;

/** The set that the inside of a JavaScript class means. */
export const definedSet = (definition: string): CharSet => ({
  kind: "class",
  definition,
  set: new SetReader(`${definition}]`, "javascript", "v").set(),
});

export class SetReader {
  protected at = 0;

  /** `mode` is a JavaScript pattern's flag `u` or `v`, if it has one. */
  constructor(
    protected source: string,
    protected readonly syntax: RegexSyntax,
    protected readonly mode = "",
  ) {}

  /** After the opening bracket. */
  set(): CharSet {
    const isNegated = this.skip("^");
    const hasOperators = this.syntax === "ruby" || this.mode === "v";
    const operands: CharSet[] = [];
    let [sets, subtracts]: [CharSet[], boolean] = [[], false];
    const endOperand = (): number => operands.push(negated({ kind: "union", sets }, subtracts));
    for (let isFirst = this.syntax !== "javascript"; isFirst || !this.skip("]"); isFirst = false) {
      const operator = hasOperators ? this.take(this.mode === "v" ? /&&|--/y : /&&/y)?.[0] : undefined;
      if (!operator) sets.push(...this.rangeOrMember());
      else [sets, subtracts] = (endOperand(), [[], operator === "--"]);
    }
    endOperand();
    return negated(operands.length === 1 ? operands[0] : { kind: "intersection", sets: operands }, isNegated);
  }

  protected get done(): boolean {
    return this.at >= this.source.length;
  }

  protected skip(text: string): boolean {
    const found = this.source.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  /** `pattern` is sticky. */
  protected take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  protected refuse(part: string): never {
    throw new Untranslatable(part);
  }

  protected nextChar(): number {
    const char = this.source.codePointAt(this.at) ?? this.refuse("its end, which comes too soon");
    this.at += char > 0xffff ? 2 : 1;
    return char;
  }

  protected wholeChar(char: number): number {
    return isSurrogate(char) || char > LAST_CHAR ? this.refuse(`\\u${char.toString(16)}, which is no whole character`) : char;
  }

  /** Rewrites, where it stands, what means several characters at once: Crystal's `\Q...\E` and Ruby's `\u{61 62}`. */
  protected expandRuns(): void {
    const start = this.at;
    const run = this.take(
      this.syntax === "crystal" ? /\\Q([^]*?)(?:\\E|$)|\\E/y : this.syntax === "ruby" ? /\\u\{([\s\da-f]*\s[\s\da-f]*)\}/iy : /$^/y,
    );
    if (!run) return;
    const [, content = ""] = run;
    const spelled =
      this.syntax === "crystal" ? content.replace(/[^\w\x80-\u{10ffff}]/gu, "\\$&") : content.replace(/\s*(\w+)\s*/g, "\\u{$1}");
    [this.source, this.at] = [this.source.slice(0, start) + spelled + this.source.slice(this.at), start];
    if (spelled === "" && run[0] !== "") this.expandRuns();
  }

  /** After a backslash. */
  protected escape(): number | CharSet {
    const { syntax } = this;
    const code = this.codeEscape();
    if (code !== undefined) return code;
    const char = this.nextChar();
    const letter = String.fromCodePoint(char);
    const lower = letter.toLowerCase();
    if (!/[a-z]/i.test(letter)) return char;
    const definition = escapeDefinition(syntax, lower);
    if (definition) return negated(definedSet(definition), letter !== lower);
    const property =
      lower === "p" && (syntax !== "javascript" || this.mode)
        ? this.take(syntax === "crystal" ? /\{(\^?)([^}]*)\}|()(\w)/y : /\{(\^?)([^}]*)\}/y)
        : null;
    if (property) return negated(this.property(property[2] ?? property[4]), (letter === "P") !== (property[1] === "^"));
    if (letter === "q" && this.mode === "v") this.refuse("\\q{...}");
    if (letter === "M" && syntax === "ruby") this.refuse("\\M-, which is a byte");
    return CONTROLS[letter] ?? (syntax === "javascript" ? undefined : GUEST_CONTROLS[letter]) ?? char;
  }

  private codeEscape(): number | undefined {
    const { syntax } = this;
    const pair = syntax === "javascript" && this.take(/u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/iy);
    if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0);
    const wide =
      syntax === "crystal"
        ? /(?:x\{|N\{U\+)([\da-fA-F]+)\}/y
        : syntax === "ruby" || this.mode
          ? /u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})/y
          : /u([\da-fA-F]{4})/y;
    const unicode = this.take(wide);
    if (unicode) return parseInt(unicode[1] ?? unicode[2], 16);
    const control = this.take(syntax === "javascript" ? /c([a-zA-Z])/y : /(?:c|C-)([ -[\]-~])/y);
    if (control) return control[1].toUpperCase().charCodeAt(0) ^ 0x40;
    const hex = this.take(syntax === "javascript" ? /x([\da-fA-F]{2})/y : /x([\da-fA-F]{0,2})/y);
    const octal = hex ? null : this.take(syntax === "crystal" ? /([0-7]{1,3})|o\{([0-7]+)\}/y : /([0-3][0-7]{0,2}|[4-7][0-7]?)/y);
    const code = hex ? parseInt(`0${hex[1]}`, 16) : octal ? parseInt(octal[1] ?? octal[2], 8) : undefined;
    return syntax === "ruby" && code !== undefined && code > 0x7f ? this.refuse(`\\${(hex ?? octal)![0]}, which is a byte`) : code;
  }

  private property(name: string): CharSet {
    if (this.syntax !== "javascript") return definedSet(propertyDefinition(this.syntax, name) ?? this.refuse(`\\p{${name}}`));
    try {
      // Only the flag `v` takes a property of strings, such as RGI_Emoji.
      new RegExp(`\\p{${name}}`, "u");
    } catch {
      this.refuse(`\\p{${name}}`);
    }
    const short = name.replace(/^(General_Category|gc)=/, "").replace(/^Script=/, "sc=");
    return { kind: "property", name: short.replace(/^Script_Extensions=/, "scx=") };
  }

  private rangeOrMember(): CharSet[] {
    const single = (member: number | CharSet): CharSet => (typeof member === "number" ? this.range(member, member) : member);
    const low = this.member();
    if (typeof low !== "number" || !this.take(this.mode === "v" ? /-(?![-\]])/y : /-(?!\])/y)) return [single(low)];
    const high = this.member();
    return typeof high === "number" ? [this.range(low, high)] : [single(low), single(0x2d), high];
  }

  private range(first: number, last: number): CharSet {
    // Without `u`, a range over all the surrogates is how JavaScript takes in the characters beyond them.
    const reachesBeyond = this.syntax === "javascript" && !this.mode && first < FIRST_SURROGATE && last === 0xffff;
    return { kind: "range", first: this.wholeChar(first), last: reachesBeyond ? LAST_CHAR : this.wholeChar(last) };
  }

  private member(): number | CharSet {
    const { syntax } = this;
    this.expandRuns();
    const posix = syntax === "javascript" ? null : this.take(/\[:(\^?)([a-z]+):\]/y);
    if (posix) return negated(definedSet(posixDefinition(syntax, posix[2]) ?? this.refuse(posix[0])), posix[1] === "^");
    if ((syntax === "ruby" || this.mode === "v") && this.skip("[")) return this.set();
    return this.skip("\\b") ? 0x08 : this.skip("\\") ? this.escape() : this.nextChar();
  }
}
