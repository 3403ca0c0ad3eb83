/** Writes characters and sets of them for one language. Only Ruby could nest sets, so none is nested. */
import { escapeDefinition } from "./classes.js";
import type { CharSet, RegexSyntax } from "./tree.js";

const CONTROLS = new Map([0x09, 0x0a, 0x0c, 0x0d].map((char, index) => [char, `\\${"tnfr"[index]}`]));
const ANYTHING = "[\\s\\S]";

const scriptRanges = new Map<string, CharSet>();

/** Ruby has no name for a script with its extensions. */
function rangesOf(property: string): CharSet {
  if (!scriptRanges.has(property)) {
    const pattern = new RegExp(`\\p{${property}}`, "u");
    const sets: Extract<CharSet, { kind: "range" }>[] = [];
    for (let char = 0; char <= 0x10ffff; char++) {
      if (!pattern.test(String.fromCodePoint(char))) continue;
      if (sets.at(-1)?.last === char - 1) sets.at(-1)!.last = char;
      else sets.push({ kind: "range", first: char, last: char });
    }
    scriptRanges.set(property, { kind: "union", sets });
  }
  return scriptRanges.get(property)!;
}

const leavesOf = (set: CharSet): CharSet[] => (set.kind === "union" ? set.sets.flatMap(leavesOf) : [set]);
const isOpposite = (a: CharSet, b: CharSet): boolean =>
  a.kind === "class" && b.kind === "not" && b.set.kind === "class" && a.definition === b.set.definition;

export class SetWriter {
  constructor(protected readonly syntax: RegexSyntax) {}

  /** `special` matches the characters that need a backslash where this one goes. */
  protected char(char: number, special: RegExp): string {
    const text = String.fromCodePoint(char);
    if (special.test(text)) return `\\${text}`;
    if (text === " " || !/[\p{C}\p{Z}]/u.test(text)) return text;
    const hex = char.toString(16);
    return CONTROLS.get(char) ?? (char < 0x80 ? `\\x${hex.padStart(2, "0")}` : `\\${this.syntax === "crystal" ? "x" : "u"}{${hex}}`);
  }

  /** Something that matches one character, and that a quantifier may follow. */
  protected set(set: CharSet): string {
    const leaves = leavesOf(set);
    if (leaves.some((a) => leaves.some((b) => isOpposite(a, b)))) return ANYTHING;
    if (leaves.length === 0) return "[^\\s\\S]";
    const members = this.members(set);
    if (members !== undefined) return set.kind !== "union" && /^\\(\w|[pP]\{[^}]*\})$/.test(members) ? members : `[${members}]`;
    switch (set.kind) {
      case "class":
        return this.set(set.set);
      case "not": {
        const excluded = this.members(set.set);
        if (excluded === "") return ANYTHING;
        if (excluded !== undefined) return `[^${excluded}]`;
        const parts = leavesOf(set.set);
        if (parts.length === 1) return parts[0].kind === "not" ? this.set(parts[0].set) : `(?:(?!${this.set(parts[0])})${ANYTHING})`;
        return this.set({ kind: "intersection", sets: parts.map((part) => ({ kind: "not", set: part })) });
      }
      case "intersection":
        return `(?:${set.sets.map((each, index) => (index < set.sets.length - 1 ? `(?=${this.set(each)})` : this.set(each))).join("")})`;
      default: {
        const simple = leaves.filter((leaf) => this.members(leaf) !== undefined);
        const parts = [
          ...(simple.length > 0 ? [{ kind: "union", sets: simple } as const] : []),
          ...leaves.filter((leaf) => !simple.includes(leaf)),
        ];
        // A character that two branches matched would be tried twice, and in a loop without end.
        const written = parts.map((part) => this.set(part));
        return written.length === 1 ? written[0] : `(?:(?=${written.join("|")})${ANYTHING})`;
      }
    }
  }

  /** The set as it goes between brackets, if it can. */
  private members(set: CharSet): string | undefined {
    const special = this.syntax === "javascript" ? /[-\\^[\]]/ : /[-\\^[\]&]/;
    switch (set.kind) {
      case "range":
        return this.char(set.first, special) + (set.last === set.first ? "" : `-${this.char(set.last, special)}`);
      case "property":
        if (this.syntax !== "ruby") return `\\p{${set.name}}`;
        return set.name.startsWith("scx=") ? this.members(rangesOf(set.name)) : `\\p{${set.name.replace("sc=", "")}}`;
      case "class":
        return this.escapeFor(set.definition) ?? this.members(set.set);
      case "not": {
        const [only, other] = leavesOf(set.set.kind === "class" && !this.escapeFor(set.set.definition) ? set.set.set : set.set);
        if (!only || other) return undefined;
        if (only.kind === "not") return this.members(only.set);
        const written = only.kind === "class" || only.kind === "property" ? this.members(only) : undefined;
        return written && /^\\([dwsh]|p\{[^}]*\})$/.test(written) ? `\\${written[1].toUpperCase()}${written.slice(2)}` : undefined;
      }
      case "union": {
        const parts = set.sets.map((each) => this.members(each));
        return parts.includes(undefined) ? undefined : parts.join("");
      }
      case "intersection":
        return undefined;
    }
  }

  private escapeFor(definition: string): string | undefined {
    const letter = [..."dwsh"].find((each) => escapeDefinition(this.syntax, each) === definition);
    return letter && `\\${letter}`;
  }
}
