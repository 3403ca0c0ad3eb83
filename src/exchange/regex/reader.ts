/** Reads a pattern as its own language does. It has compiled there, so this looks for its meaning and not for mistakes. */
import { BOUNDARY_WORDS } from "./classes.js";
import { definedSet, SetReader } from "./set-reader.js";
import type { Anchor, CharSet, Node, RegexSyntax } from "./tree.js";

const DEEPEST_NESTING = 250;
const ANCHORS: Record<string, Anchor | undefined> = { A: "start", z: "end", Z: "endOrFinalNewline" };
const ALIKE_EVERYWHERE = /^(\\[^\w\s]|\\[nrtf]|[^\\\s#{}\]])$/u;

/** In PCRE2's letters, where `s` lets a dot match a line's end and `m` lets `^` and `$` match at any line. */
type Options = string;

const CASES = new Set(["Lu", "Ll", "Lt", "Uppercase", "Lowercase", "Uppercase_Letter", "Lowercase_Letter", "Upper", "Lower"]);

/** The engines disagree on whether case is folded before or after such a set is worked out. */
function foldsUnevenly(set: CharSet): boolean {
  if (set.kind === "property") return CASES.has(set.name);
  return set.kind === "intersection" || ("sets" in set ? set.sets.some(foldsUnevenly) : "set" in set && foldsUnevenly(set.set));
}

const sequenceOf = (items: Node[]): Node => (items.length === 1 ? items[0] : { kind: "sequence", items });

export class PatternReader extends SetReader {
  private groupCount = 0;
  private depth = 0;
  /** How many groups the pattern has, and whether any has a name. A first reading finds out. */
  private totals = { groups: Infinity, hasNames: false };
  private sawName = false;

  constructor(
    source: string,
    syntax: RegexSyntax,
    private options: Options,
  ) {
    super(source, syntax, /[uv]/.exec(options)?.[0]);
  }

  read(): Node {
    const { options } = this;
    this.whole();
    this.totals = { groups: this.groupCount, hasNames: this.sawName };
    [this.at, this.groupCount, this.options] = [0, 0, options];
    return this.whole();
  }

  private whole(): Node {
    if (this.syntax === "crystal") this.take(/(?:\(\*(?:UTF8?|UCP|LF|NO_JIT|NO_START_OPT|NO_AUTO_POSSESS|BSR_UNICODE)\))+/y);
    const root = this.choice();
    return this.done ? root : this.refuse("a parenthesis that closes nothing");
  }

  private has(option: string): boolean {
    return this.options.includes(option);
  }

  private choice(): Node {
    const isCaseless = this.has("i");
    const items: Node[] = [];
    // In Crystal an option that one branch sets holds in the later ones too.
    do items.push(this.inCase(isCaseless, () => this.sequence()));
    while (this.skip("|"));
    return items.length === 1 ? items[0] : { kind: "choice", items };
  }

  private inCase(outside: boolean, read: () => Node): Node {
    const caseless = this.has("i");
    const body = read();
    return caseless === outside ? body : { kind: "case", caseless, body };
  }

  private sequence(): Node {
    const items: Node[] = [];
    for (items.push(...this.ignored()); !this.done && !/[|)]/.test(this.source[this.at]); items.push(...this.ignored())) {
      const change = this.syntax === "javascript" ? null : this.take(/\(\?(\^?[a-zA-Z]*(?:-[a-zA-Z]*)?)(?<!\?R?)\)/y);
      if (!change) {
        items.push(...this.quantified(this.atom()));
        continue;
      }
      const outside = this.has("i");
      this.setOptions(change[1]);
      // In Ruby it opens a group that takes in the later branches.
      const rest = this.inCase(outside, () => (this.syntax === "ruby" ? this.choice() : this.sequence()));
      items.push(rest.kind === "choice" ? { kind: "group", opener: "?:", body: rest } : rest);
    }
    return sequenceOf(items);
  }

  private ignored(): Node[] {
    const found: Node[] = [];
    for (;;) {
      this.expandRuns();
      if (this.syntax !== "javascript" && this.take(/\(\?#[^)]*\)/y)) continue;
      const text = this.has("x") && this.take(/[ \t\n\f\r]+|#.*\n?/y)?.[0];
      if (!text) return found;
      found.push({ kind: "ignored", text });
    }
  }

  private setOptions(change: string): void {
    const isRuby = this.syntax === "ruby";
    const unknown = (isRuby ? /[^-imxd]/ : /[^-^imnsxJU]/).exec(change);
    if (unknown) this.refuse(`the option (?${unknown[0]})`);
    const [on, off = ""] = (isRuby ? change.replaceAll("m", "s") : change).split("-");
    const kept = on.startsWith("^") ? this.options.replace(/[imnsx]/g, "") : this.options;
    this.options = [...kept, ...on].filter((option) => !off.includes(option)).join("");
  }

  private quantified(atom: Node): Node[] {
    const isRuby = this.syntax === "ruby";
    const between = this.ignored();
    const match = this.take(isRuby ? /[*+?]|\{(?!,?\})(\d*)(,(\d*))?\}/y : /[*+?]|\{(\d+)(,(\d*))?\}/y);
    if (!match) return [atom, ...between];
    const [sign, least, comma, most] = match;
    const isCount = sign.startsWith("{");
    const min = isCount ? Number(least) : sign === "+" ? 1 : 0;
    const max = isCount ? (!comma ? min : most ? Number(most) : Infinity) : sign === "?" ? 1 : Infinity;
    if (max < min) this.refuse(sign);
    // After Ruby's `{2}` a question mark is a second quantifier, and so is a plus after any of its counts.
    const isLazy = !(isRuby && isCount && !comma) && this.skip("?");
    const isPossessive = !isLazy && this.syntax !== "javascript" && !(isRuby && isCount) && this.skip("+");
    const repeat: Node = { kind: "repeat", min, max, mode: isPossessive ? "+" : isLazy !== this.has("U") ? "?" : "", body: atom };
    return isRuby ? this.quantified(repeat) : [repeat];
  }

  private atom(): Node {
    const { syntax, at: start } = this;
    const byLines = syntax === "ruby" || this.has("m");
    const isJavaScript = syntax === "javascript";
    if (this.skip("(")) return this.group();
    if (this.skip("[")) return this.setNode(this.set(), start);
    if (this.skip(".")) return { kind: "dot", excludes: this.has("s") ? "nothing" : isJavaScript ? "anyLineEnd" : "newline" };
    if (this.skip("^")) return { kind: "anchor", anchor: !byLines ? "start" : isJavaScript ? "anyLineStart" : "lineStart" };
    if (this.skip("$"))
      return { kind: "anchor", anchor: isJavaScript ? (byLines ? "anyLineEnd" : "end") : byLines ? "lineEnd" : "endOrFinalNewline" };
    const isEscape = this.skip("\\");
    const special = isEscape ? this.specialEscape() : undefined;
    if (special) return special;
    const read = isEscape ? this.escape() : this.nextChar();
    if (typeof read !== "number") return this.setNode(read, start);
    const written = this.source.slice(start, this.at);
    return { kind: "char", char: this.wholeChar(read), written: ALIKE_EVERYWHERE.test(written) ? written : undefined };
  }

  private setNode(set: CharSet, start: number): Node {
    if (this.has("i") && foldsUnevenly(set)) this.refuse(`${this.source.slice(start, this.at)} where case is ignored`);
    return { kind: "set", set };
  }

  /** After a backslash, what stands for no one character. */
  private specialEscape(): Node | undefined {
    const { syntax, totals } = this;
    const boundary = this.take(/[bB]/y);
    if (boundary) return { kind: "boundary", negated: boundary[0] === "B", word: definedSet(BOUNDARY_WORDS[syntax]) };
    const digits = /^[1-9]\d*/.exec(this.source.slice(this.at, this.at + 6))?.[0];
    const isReference = digits && (Number(digits) <= totals.groups || (digits.length === 1 && syntax !== "javascript"));
    if (isReference && this.skip(digits)) return { kind: "backreference", target: Number(digits) };
    if (syntax === "javascript") {
      const named = (totals.hasNames || this.mode) && this.take(/k<([^>]+)>/y);
      return named ? { kind: "backreference", target: named[1] } : undefined;
    }
    const letter = this.take(/[AzZGKRX]/y)?.[0];
    if (letter) return ANCHORS[letter] ? { kind: "anchor", anchor: ANCHORS[letter] } : { kind: "escape", letter };
    if (syntax === "crystal" && this.take(/N(?!\{\D)/y)) return { kind: "dot", excludes: "newline" };
    const reference = this.take(syntax === "ruby" ? /([kg])([<'])([^>']+)[>']/y : /([kg])([<'{])([^>'}]+)[>'}]|(g)()(-?\d+)/y);
    if (!reference) return undefined;
    const isCall = reference[1] === "g" && reference[2] !== "{";
    return { kind: isCall ? "call" : "backreference", target: this.target(reference[3] ?? reference[6]) };
  }

  private target(written: string): number | string {
    const [, sign, digits] = /^([-+]?)(\d+)$/.exec(written) ?? [];
    if (!digits) return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(written) ? written : this.refuse(`the reference to ${written}`);
    return sign === "+" ? this.groupCount + Number(digits) : sign === "-" ? this.groupCount + 1 - Number(digits) : Number(digits);
  }

  /** After the opening parenthesis. */
  private group(): Node {
    const { syntax } = this;
    const start = this.at - 1;
    if (!this.skip("?")) {
      if (this.skip("*")) this.refuse(`(*${this.take(/\w*/y)![0]})`);
      const captures = !this.has("n") && !(syntax === "ruby" && this.totals.hasNames);
      return captures ? this.capture(undefined) : { kind: "group", opener: "?:", body: this.body() };
    }
    const opener = this.take(/[:>]|<?[=!]/y)?.[0];
    if (opener) return { kind: "group", opener: `?${opener}`, body: this.body() };
    const name = this.take(/(?:P?<|')([^>']+)[>']/y)?.[1];
    if (name) return this.capture(name);
    const reference = this.take(/(P=|P>|&|(?=[-+]?\d|R\)))([^)]+)\)/y);
    if (reference)
      return { kind: reference[1] === "P=" ? "backreference" : "call", target: reference[0] === "R)" ? 0 : this.target(reference[2]) };
    const condition = this.take(/\((?!R|DEFINE\))[<']?([-+]?\w+)[>']?\)/y);
    if (condition) return { kind: "conditional", target: this.target(condition[1]), body: this.body() };
    const change = this.take(/(\^?[a-zA-Z]*(?:-[a-zA-Z]*)?):/y) ?? this.refuse(`${this.source.slice(start, this.at + 1)}...)`);
    const { options } = this;
    this.setOptions(change[1]);
    const inner = this.inCase(options.includes("i"), () => this.body());
    this.options = options;
    return inner.kind === "case" ? inner : { kind: "group", opener: "?:", body: inner };
  }

  private capture(name: string | undefined): Node {
    const index = ++this.groupCount;
    this.sawName ||= name !== undefined;
    return { kind: "capture", index, name, body: this.body() };
  }

  /** Up to the closing parenthesis, where the options that were set inside end. */
  private body(): Node {
    if (++this.depth > DEEPEST_NESTING) this.refuse(`groups nested more than ${DEEPEST_NESTING} deep`);
    const { options } = this;
    const body = this.choice();
    if (!this.skip(")")) this.refuse("a group that is never closed");
    this.options = options;
    this.depth--;
    return body;
  }
}
