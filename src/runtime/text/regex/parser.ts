/** Parses PCRE2 syntax into a tree. */
import { ANY, NOT_NEWLINE, VERTICAL_SPACE } from "./classes.js";
import { PatternReader } from "./reader.js";
import { classSet, EMPTY, FAIL, literal, type Anchor, type Condition, type Node, type ParsedPattern, type Reference } from "./tree.js";

const DEEPEST_NESTING = 250;
const LARGEST_COUNT = 65535;
const QUANTIFIER = /[*+?]|\{(\d+)(,(\d*))?\}/y;
const UNICODE_NAME = "[\\p{L}_][\\p{L}\\p{Nd}_]*";
const ASCII_NAME = /[A-Za-z_]\w*(?![^\0-\x7f]|\w)/y;

const ANCHOR_ESCAPES = new Map<string, Anchor>([
  ["A", "start"],
  ["z", "end"],
  ["Z", "endOrFinalNewline"],
  ["b", "wordBoundary"],
  ["B", "notWordBoundary"],
]);

const CLOSERS = new Map([
  ["<", ">"],
  ["'", "'"],
  ["{", "}"],
]);

const LINE_BREAK: Node = {
  kind: "atomic",
  body: { kind: "choice", items: [{ kind: "sequence", items: [literal(0x0d, false), literal(0x0a, false)] }, classSet(VERTICAL_SPACE)] },
};

/** `options` holds the letters of the inline options in force at the start, and D if `$` matches only at the very end. */
export function parsePattern(source: string, options: string): ParsedPattern {
  return new PatternParser(source, options).parse();
}

class PatternParser extends PatternReader {
  private groupCount = 0;
  private depth = 0;
  private lookarounds = 0;
  private readonly names: (string | undefined)[] = [];
  private readonly references: Reference[] = [];

  constructor(
    source: string,
    private options: string,
  ) {
    super(source);
  }

  parse(): ParsedPattern {
    this.take(/(?:\(\*(?:UTF8?|UCP|LF|NO_JIT|NO_START_OPT|NO_AUTO_POSSESS|BSR_UNICODE)\))+/y);
    const root = choiceOf(this.branches());
    if (!this.done) this.fail("unmatched closing parenthesis");
    for (const reference of this.references) this.resolve(reference);
    return { root, groupCount: this.groupCount, names: this.names };
  }

  private resolve(reference: Reference): void {
    const { target } = reference;
    if (typeof target === "string") reference.groups = this.names.flatMap((name, index) => (name === target ? [index] : []));
    else if (target >= 0 && target <= this.groupCount) reference.groups = [target];
    if (reference.groups.length === 0) this.fail("reference to non-existent subpattern", reference.offset);
  }

  private has(option: string): boolean {
    return this.options.includes(option);
  }

  /** With `sharedNumbers`, as in `(?|...)`, each branch numbers its groups from the same start. */
  private branches(sharedNumbers = false): Node[] {
    const firstCount = this.groupCount;
    let highestCount = firstCount;
    const branches: Node[] = [];
    do {
      if (sharedNumbers) this.groupCount = firstCount;
      branches.push(this.sequence());
      highestCount = Math.max(highestCount, this.groupCount);
    } while (this.skip("|"));
    this.groupCount = highestCount;
    return branches;
  }

  private sequence(): Node {
    const items: Node[] = [];
    for (this.skipIgnored(); !this.done && (this.quoting || !(this.sees("|") || this.sees(")"))); this.skipIgnored()) {
      const atom = this.atom();
      if (atom) items.push(isRepeatable(atom) ? this.quantified(atom) : atom);
    }
    return items.length === 1 ? items[0] : { kind: "sequence", items };
  }

  private skipIgnored(): void {
    while (this.skipQuoteMarks() || (!this.quoting && (this.take(/\(\?#[^)]*\)/y) || (this.has("x") && this.take(/[ \t-\r]+|#.*/y)))));
  }

  private quantified(body: Node): Node {
    this.skipIgnored();
    const match = this.quoting ? null : this.take(QUANTIFIER);
    if (!match) return body;
    const [sign, least, comma, most] = match;
    const min = least ? Number(least) : sign === "+" ? 1 : 0;
    const max = least ? (!comma ? min : most ? Number(most) : Infinity) : sign === "?" ? 1 : Infinity;
    if (min > LARGEST_COUNT || (max > LARGEST_COUNT && most)) this.fail("number too big in {} quantifier", this.at - 1);
    if (max < min) this.fail("numbers out of order in {} quantifier", this.at - 1);
    if (this.skip("+")) return { kind: "atomic", body: { kind: "repeat", min, max, lazy: false, body } };
    return { kind: "repeat", min, max, lazy: this.skip("?") !== this.has("U"), body };
  }

  /** Null for a change of options, which matches nothing. */
  private atom(): Node | null {
    if (this.quoting) return literal(this.nextChar(), this.has("i"));
    if (this.take(QUANTIFIER)) this.fail("quantifier does not follow a repeatable item", this.at - 1);
    const char = this.nextChar();
    switch (String.fromCodePoint(char)) {
      case "(":
        return this.group();
      case "[":
        return this.set(this.has("i"));
      case "\\":
        return this.escaped();
      case ".":
        return classSet(this.has("s") ? ANY : NOT_NEWLINE);
      case "^":
        return { kind: "anchor", anchor: this.has("m") ? "lineStart" : "start" };
      case "$":
        return { kind: "anchor", anchor: this.has("m") ? "lineEnd" : this.has("D") ? "end" : "endOrFinalNewline" };
      default:
        return literal(char, this.has("i"));
    }
  }

  private escaped(): Node {
    const anchor = ANCHOR_ESCAPES.get(this.source[this.at]);
    if (anchor) {
      this.at++;
      return { kind: "anchor", anchor };
    }
    if (this.skip("K")) return this.lookarounds > 0 ? this.fail("\\K is not allowed in lookarounds") : { kind: "keep" };
    if (this.skip("G")) return { kind: "searchStart" };
    if (this.skip("X")) return { kind: "grapheme" };
    if (this.skip("R")) return LINE_BREAK;
    if (this.take(/N(?!\{\D)/y)) return classSet(NOT_NEWLINE);
    const reference = this.take(/k[<'{]|g[<'{]?/y)?.[0];
    if (reference) {
      const target = this.reference(CLOSERS.get(reference[1]) ?? "");
      return reference === "g<" || reference === "g'" ? { kind: "call", reference: target } : this.backreference(target);
    }
    // Digits are a backreference if they can be, and else an octal code.
    const digits = /^[1-9]\d*/.exec(this.source.slice(this.at, this.at + 6))?.[0];
    if (digits && (digits.length === 1 || digits >= "8" || Number(digits) <= this.groupCount))
      return this.backreference(this.reference(""));
    const escape = this.escape();
    return typeof escape === "number" ? literal(escape, this.has("i")) : classSet(escape);
  }

  private backreference(reference: Reference): Node {
    return { kind: "backreference", reference, caseless: this.has("i") };
  }

  /** A name, or a number that may be relative, and then `closer`. */
  private reference(closer: string): Reference {
    const offset = this.at;
    const [, sign, digits] = this.take(/([-+]?)(\d+)/y) ?? [];
    const count = Number(digits);
    const number = sign === "+" ? this.groupCount + count : sign === "-" ? this.groupCount + 1 - count || -1 : count;
    const reference = { target: digits ? number : this.name(), groups: [], offset };
    this.closeName(closer);
    this.references.push(reference);
    return reference;
  }

  private name(): string {
    if (/\d/.test(this.source.charAt(this.at))) this.fail("subpattern name must start with a non-digit");
    return (this.take(ASCII_NAME) ?? this.take(new RegExp(UNICODE_NAME, "uy")) ?? this.fail("subpattern name expected"))[0];
  }

  private closeName(closer: string): void {
    if (!this.skip(closer)) this.fail("syntax error in subpattern name (missing terminator?)");
  }

  /** After the opening parenthesis. */
  private group(): Node | null {
    if (this.take(/\*F(?:AIL)?\)/y)) return FAIL;
    const verb = this.take(/\*([A-Za-z_]+)/y);
    if (verb) this.fail(`(*${verb[1]}) is not supported`);
    if (!this.skip("?")) return this.has("n") ? this.body() : this.capture(undefined);

    const look = this.take(/(<?)([=!])/y);
    if (look) return this.lookaround(look[1] === "<", look[2] === "!");
    const opener = this.take(/P?<|'/y)?.[0];
    if (opener) {
      const name = this.name();
      this.closeName(opener === "'" ? "'" : ">");
      return this.capture(name);
    }
    if (this.skip(">")) return { kind: "atomic", body: this.body() };
    if (this.skip("|")) return choiceOf(this.enclosed(true));
    if (this.skip("(")) return this.conditional();
    if (this.skip("P=")) return this.backreference(this.reference(")"));
    if (this.skip("R)")) return { kind: "call", reference: { target: 0, groups: [0], offset: this.at } };
    if (this.take(/&|P>|(?=[-+]?\d)/y)) return { kind: "call", reference: this.reference(")") };
    if (this.sees("C")) this.fail("callouts, written (?C), are not supported");
    if (this.sees("#")) this.fail("missing ) after (?# comment", this.source.length);
    return this.optionGroup();
  }

  private lookaround(behind: boolean, negated: boolean): Node {
    this.lookarounds++;
    const body = this.body();
    this.lookarounds--;
    return { kind: "look", behind, negated, body };
  }

  private optionGroup(): Node | null {
    const [, reset, on, off = ""] = this.take(/(\^?)([imnsxJU]*)(?:-([imnsxJU]*))?/y) ?? [];
    const outer = this.options;
    const kept = reset ? outer.replace(/[imnsx]/g, "") : outer;
    this.options = [...kept, ...on].filter((option) => !off.includes(option)).join("");
    if (this.skip(")")) return null;
    if (!this.skip(":")) this.fail(this.done ? "missing closing parenthesis" : "unrecognized character after (? or (?-");
    const body = this.body();
    this.options = outer;
    return body;
  }

  private capture(name: string | undefined): Node {
    const index = ++this.groupCount;
    this.names[index] ??= name;
    return { kind: "capture", index, body: this.body() };
  }

  /** After `(?(`. */
  private conditional(): Node {
    const condition = this.condition();
    const [yes, no = EMPTY, extra] = this.enclosed(false);
    if (extra) this.fail("conditional subpattern contains more than two branches");
    return { kind: "conditional", condition, items: [yes, no] };
  }

  private condition(): Condition {
    if (this.skip("DEFINE)")) return { kind: "assertion", node: FAIL };
    if (this.skip("R)")) return { kind: "recursing", reference: null };
    if (this.take(/R&|R(?=\d)/y)) return { kind: "recursing", reference: this.reference(")") };
    if (this.take(/(?=\?<?[=!])/y)) return { kind: "assertion", node: this.group() ?? EMPTY };
    const opener = this.take(/[<']/y)?.[0] ?? "";
    return { kind: "matched", reference: this.reference(`${CLOSERS.get(opener) ?? ""})`) };
  }

  /** A group around an anchor may be repeated, so the result is never a bare anchor. */
  private body(): Node {
    const body = choiceOf(this.enclosed(false));
    return isRepeatable(body) ? body : { kind: "sequence", items: [body] };
  }

  /** The branches up to the closing parenthesis, where options set inside end. */
  private enclosed(sharedNumbers: boolean): Node[] {
    if (++this.depth > DEEPEST_NESTING) this.fail("parentheses are too deeply nested");
    const outer = this.options;
    const branches = this.branches(sharedNumbers);
    if (!this.skip(")")) this.fail("missing closing parenthesis");
    this.options = outer;
    this.depth--;
    return branches;
  }
}

function choiceOf(items: Node[]): Node {
  return items.length === 1 ? items[0] : { kind: "choice", items };
}

function isRepeatable({ kind }: Node): boolean {
  return kind !== "anchor" && kind !== "keep" && kind !== "searchStart";
}
