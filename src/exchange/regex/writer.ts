/** Writes a pattern for one language, as much like the original as its meaning allows. */
import { BOUNDARY_WORDS } from "./classes.js";
import { SetWriter } from "./set-writer.js";
import { type Anchor, type Capture, capturesIn, childrenOf, type Node, type RegexSyntax, Untranslatable } from "./tree.js";

/** Ruby, Crystal and JavaScript. A pair is for a pattern without the flag `m`, and with it. */
const ANCHORS: Record<Anchor, [ruby: string, crystal: string | [string, string], javascript: string]> = {
  start: ["\\A", "\\A", "^"],
  end: ["\\z", "\\z", "$"],
  endOrFinalNewline: ["\\Z", "\\Z", "(?=\\n?$)"],
  lineStart: ["^", ["(?m:^)", "^"], "(?:^|(?<=\\n)(?!$))"],
  lineEnd: ["$", ["(?m:$)", "$"], "(?=\\n|$)"],
  anyLineStart: ["(?<![^\\n\\r\\u2028\\u2029])", "(?<![^\\n\\r\\x{2028}\\x{2029}])", "(?<![^\\n\\r\\u2028\\u2029])"],
  anyLineEnd: ["(?![^\\n\\r\\u2028\\u2029])", "(?![^\\n\\r\\x{2028}\\x{2029}])", "(?![^\\n\\r\\u2028\\u2029])"],
};
const SIGNS: Record<string, string | undefined> = { "0,Infinity": "*", "1,Infinity": "+", "0,1": "?" };
const NEEDS_NO_GROUP = new Set(["char", "set", "dot", "capture", "case", "backreference", "call", "conditional"]);

/** The groups that every match of the node sets. */
function certainIn(node: Node): Capture[] {
  const isOptional = node.kind === "choice" || node.kind === "conditional" || (node.kind === "repeat" && node.min === 0);
  if (isOptional || (node.kind === "group" && node.opener.endsWith("!"))) return [];
  return [...(node.kind === "capture" ? [node] : []), ...childrenOf(node).flatMap(certainIn)];
}

const loopedIn = (node: Node): Capture[] =>
  node.kind === "repeat" && node.max > 1 ? capturesIn(node) : childrenOf(node).flatMap(loopedIn);

export class PatternWriter extends SetWriter {
  private readonly captures: Capture[];

  /** `flags` are those that the new pattern will have, in Ruby's letters. */
  constructor(
    private readonly root: Node,
    private readonly from: RegexSyntax,
    to: RegexSyntax,
    private readonly flags: string,
  ) {
    super(to);
    this.captures = capturesIn(root);
  }

  pattern(): string {
    return this.write(this.root, []);
  }

  private notInJavaScript(part: string): void {
    if (this.syntax === "javascript") throw new Untranslatable(part);
  }

  /** `certain` are the groups that are sure to be set by here. */
  private write(node: Node, certain: Capture[]): string {
    const { syntax, flags } = this;
    const body = (): string => this.write(childrenOf(node)[0], certain);
    switch (node.kind) {
      case "char":
        if (syntax === "javascript") return this.char(node.char, /[$()*+.?[\\\]^{|}]/);
        return node.written ?? this.char(node.char, flags.includes("x") ? /[$()*+.?[\\\]^{|} #]/ : /[$()*+.?[\\\]^{|}]/);
      case "set":
        return this.set(node.set);
      case "dot":
        return this.dot(node.excludes);
      case "anchor": {
        const written = ANCHORS[node.anchor][syntax === "ruby" ? 0 : syntax === "crystal" ? 1 : 2];
        return typeof written === "string" ? written : written[Number(flags.includes("m"))];
      }
      case "boundary": {
        if (syntax === "ruby" && node.word.kind === "class" && node.word.definition === BOUNDARY_WORDS.javascript)
          return `(?a:\\${node.negated ? "B" : "b"})`;
        const word = this.set(node.word);
        return `(?:(?<=${word})(?${node.negated ? "=" : "!"}${word})|(?<!${word})(?${node.negated ? "!" : "="}${word}))`;
      }
      case "ignored":
        return flags.includes("x") ? node.text : "";
      case "sequence": {
        const soFar = [...certain];
        return node.items.map((item) => [this.write(item, soFar), soFar.push(...certainIn(item))][0]).join("");
      }
      case "choice":
        return node.items.map((item) => this.write(item, certain)).join("|");
      case "group":
        if (node.opener === "?>") this.notInJavaScript("an atomic group, (?>...)");
        return `(${node.opener}${body()})`;
      case "capture":
        return `(${node.name ? `?<${node.name}>` : ""}${body()})`;
      case "case":
        this.notInJavaScript("a part that differs from the rest in ignoring case");
        return `(?${node.caseless ? "" : "-"}i:${body()})`;
      case "repeat":
        return this.repeat(node, NEEDS_NO_GROUP.has(node.body.kind) || isPlainGroup(node.body) ? body() : `(?:${body()})`);
      case "backreference":
        return this.backreference(node.target, certain);
      case "call":
        this.notInJavaScript(`a call of a group, \\g<${node.target}>`);
        return `\\g<${node.target === 0 ? 0 : this.nameFor(node.target)}>`;
      case "conditional":
        this.notInJavaScript("a conditional group, (?(...)...)");
        return this.conditional(node.target, node.body.kind === "choice" ? body() : `${body()}|`);
      case "escape":
        if (node.letter === "R" && syntax === "javascript") return "(?:\\r\\n|(?!\\r\\n)[\\n-\\r\\x85\\u2028\\u2029])";
        this.notInJavaScript(`\\${node.letter}`);
        return `\\${node.letter}`;
    }
  }

  private dot(excludes: "nothing" | "newline" | "anyLineEnd"): string {
    const own = this.flags.includes("m") ? "nothing" : this.syntax === "javascript" ? "anyLineEnd" : "newline";
    if (excludes === own) return ".";
    const lineEnds = excludes === "newline" ? [0x0a] : [0x0a, 0x0d, 0x2028, 0x2029];
    return excludes === "nothing" ? "[\\s\\S]" : `[^${lineEnds.map((char) => this.char(char, /$^/)).join("")}]`;
  }

  private repeat({ min, max, mode }: Extract<Node, { kind: "repeat" }>, body: string): string {
    const sign = SIGNS[`${min},${max}`];
    const count = sign ?? (min === max ? `{${min}}` : `{${min},${max === Infinity ? "" : max}}`);
    if (mode !== "+") return body + count + (min === max ? "" : mode);
    this.notInJavaScript(`a possessive quantifier, ${count}+`);
    return sign ? `${body}${sign}+` : `(?>${body}${count})`;
  }

  /** Once a group has a name, Ruby's others neither capture nor count. */
  private nameFor(target: number | string): number | string {
    if (typeof target === "string" || this.syntax !== "ruby" || !this.captures.some(({ name }) => name)) return target;
    const name = this.captures[target - 1]?.name;
    if (name === undefined) throw new Untranslatable(`\\${target}, a group's number beside groups with names`);
    return name;
  }

  private conditional(target: number | string, branches: string): string {
    const name = this.nameFor(target);
    return `(?(${typeof name === "string" ? `<${name}>` : name})${branches})`;
  }

  /** A reference to a group that is not set fails, except in JavaScript, which also unsets a loop's groups at each turn. */
  private backreference(target: number | string, certain: Capture[]): string {
    const { syntax, from } = this;
    const name = this.nameFor(target);
    const isTarget = (capture: Capture): boolean => capture.index === target || capture.name === target;
    const byNumber = { ruby: `\\k<${name}>`, crystal: `\\g{${name}}`, javascript: `(?:\\${name})` }[syntax];
    const written = typeof name === "string" ? `\\k<${name}>` : byNumber;
    if (certain.some(isTarget) || (syntax !== "javascript" && from !== "javascript")) return written;
    if (syntax === "javascript" || loopedIn(this.root).some(isTarget))
      throw new Untranslatable(`the reference to group ${target}, which may not be set`);
    return this.conditional(target, `${written}|`);
  }
}

const isPlainGroup = (node: Node): boolean => node.kind === "group" && (node.opener === "?:" || node.opener === "?>");
