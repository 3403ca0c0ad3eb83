/** A compiled Regex and its matches. Positions that Crystal code sees are byte offsets. */
import { Fault } from "../../fault.js";
import { bytesOf, fromText, type Str } from "../../strings.js";
import { cached } from "../cache.js";
import { between, bytesize } from "../positions.js";
import { decodeLossless, encodeLossless, isValid } from "../utf8.js";
import { Backtracker } from "./backtracker.js";
import { parsePattern } from "./parser.js";
import { PatternError } from "./reader.js";
import { subjectOf } from "./subject.js";
import { isTranslatable, translate } from "./translator.js";
import type { ParsedPattern } from "./tree.js";

/** Members of Regex::Options, and the inline options that they stand for. */
const INLINE_OPTIONS: [bit: number, letter: string][] = [
  [0x01, "i"],
  [0x02, "s"],
  [0x04, "m"],
  [0x08, "x"],
  [0x20, "D"],
];
const Option = { anchored: 0x10, noUtfCheck: 0x2000, firstLine: 0x40000, endAnchored: 0x80000000, matchInvalidUtf: 2 ** 32 };
const KNOWN_LOW_OPTIONS = 0xa00c283f;

/** How a search is run. The first two, and NO_UTF_CHECK, are members of Regex::MatchOptions. */
const ANCHORED = 1;
const END_ANCHORED = 2;
const NO_UTF_CHECK = 8;
const UNICODE = 4;
const WITH_SPANS = 8;

export class Pattern {
  readonly groupCount: number;
  /** The JavaScript group of each of the pattern's own. */
  groups: number[] = [];
  private readonly parsed: ParsedPattern;
  private readonly translatable: boolean;
  private readonly anchors: number;
  /** Compiled when first needed, one for each mode. */
  private readonly regExps: RegExp[] = [];
  private readonly backtrackers: Backtracker[] = [];

  constructor(
    source: Str,
    private readonly options: number,
  ) {
    const unknown = (options & ~KNOWN_LOW_OPTIONS) >>> 0;
    if (unknown !== 0) throw new PatternError(`Unknown Regex::Option value: ${unknown}`);
    if (!(options & Option.noUtfCheck) && !isValid(source)) throw new PatternError("UTF-8 error: invalid byte in the pattern");
    this.parsed = parsePattern(decodeLossless(source), INLINE_OPTIONS.map(([bit, letter]) => (options & bit ? letter : "")).join(""));
    this.groupCount = this.parsed.groupCount;
    this.translatable = isTranslatable(this.parsed.root);
    this.anchors = (options & Option.anchored ? ANCHORED : 0) | (options & Option.endAnchored ? END_ANCHORED : 0);
  }

  nameOf(group: number): Str | null {
    const name = this.parsed.names[group];
    return name === undefined ? null : fromText(name);
  }

  groupsNamed(name: Str): number[] {
    const wanted = decodeLossless(name);
    return this.parsed.names.flatMap((each, group) => (each === wanted ? [group] : []));
  }

  test(string: Str, offset: number, matchOptions: number): boolean {
    if (typeof string !== "string" || !this.translatable || offset !== 0 || this.options & Option.firstLine) {
      return this.match(string, offset, matchOptions) !== null;
    }
    const regExp = this.regExp(this.anchors | (matchOptions & (ANCHORED | END_ANCHORED)));
    regExp.lastIndex = 0;
    return regExp.test(string);
  }

  match(string: Str, offset: number, matchOptions: number): Match | null {
    if (offset < 0 || offset > bytesize(string)) return null;
    const mode = this.anchors | (matchOptions & (ANCHORED | END_ANCHORED));
    const match =
      typeof string === "string" ? this.search(string, string, offset, mode) : this.searchWide(string, offset, mode, matchOptions);
    const pastFirstLine = match && this.options & Option.firstLine && bytesOf(string).slice(offset, match.start).includes("\n");
    return pastFirstLine ? null : match;
  }

  /** Where each group matched. V8 is slower when asked for this, so it is found by matching again. */
  spansAt(text: string, index: number, mode: number): number[] {
    const regExp = this.regExp(mode | ANCHORED | WITH_SPANS);
    regExp.lastIndex = index;
    const indices = regExp.exec(text)?.indices;
    return this.groups.flatMap((group) => indices?.[group] ?? [-1, -1]);
  }

  private searchWide(string: Exclude<Str, string>, offset: number, mode: number, matchOptions: number): Match | null {
    const subject = subjectOf(string);
    const lenient = this.options >= Option.matchInvalidUtf;
    if (!subject.valid && !lenient && !(matchOptions & NO_UTF_CHECK)) {
      throw new Fault("ArgumentError", "Regex match error: UTF-8 error: invalid byte in the subject");
    }
    let index = subject.indexOf(offset);
    if (index < 0 && !lenient) throw new Fault("ArgumentError", "Regex match error: bad offset into UTF string");
    while (index < 0) index = subject.indexOf(++offset);
    return this.search(string, subject.text, index, mode | UNICODE);
  }

  private search(string: Str, text: string, index: number, mode: number): Match | null {
    if (!this.translatable) {
      const backtracker = (this.backtrackers[mode & UNICODE] ??= new Backtracker(this.parsed, (mode & UNICODE) !== 0));
      const spans = backtracker.search(text, index, (mode & ANCHORED) !== 0, (mode & END_ANCHORED) !== 0);
      return spans && new Match(this, string, mode, spans[0], spans[1], null, spans);
    }
    const regExp = this.regExp(mode);
    regExp.lastIndex = index;
    const found = regExp.exec(text);
    // V8 also tries an empty match between the halves of a surrogate pair.
    if (mode & UNICODE && found && (text.codePointAt(found.index - 1) ?? 0) > 0xffff)
      return this.search(string, text, found.index + 1, mode);
    return found && new Match(this, string, mode, found.index, regExp.lastIndex, found, null);
  }

  private regExp(mode: number): RegExp {
    return (this.regExps[mode] ??= this.compile(mode));
  }

  private compile(mode: number): RegExp {
    const { source, groups } = translate(this.parsed.root, (mode & UNICODE) !== 0);
    this.groups = groups;
    const flags = `v${mode & ANCHORED ? "y" : "g"}${mode & WITH_SPANS ? "d" : ""}`;
    try {
      const regExp = new RegExp(mode & END_ANCHORED ? `${source}$` : source, flags);
      // V8 reports a pattern that is too large only when it first runs.
      regExp.test("");
      return regExp;
    } catch {
      throw new Fault("ArgumentError", "regular expression is too large");
    }
  }
}

export class Match {
  readonly start: number;
  readonly end: number;

  /** `index`, `endIndex` and `spans` count UTF-16 units. */
  constructor(
    private readonly pattern: Pattern,
    private readonly string: Str,
    private readonly mode: number,
    private readonly index: number,
    endIndex: number,
    private readonly found: RegExpExecArray | null,
    private spans: number[] | null,
  ) {
    this.start = this.offsetOf(index);
    this.end = this.offsetOf(endIndex);
  }

  /** `group` is one of the pattern's. */
  group(group: number): Str | null {
    if (group === 0) return between(this.string, this.start, this.end);
    if (this.found) {
      const text = this.found[this.pattern.groups[group]] as string | undefined;
      if (text === undefined) return null;
      return typeof this.string === "string" ? text : encodeLossless(text);
    }
    const start = this.edge(group, 0);
    return start < 0 ? null : between(this.string, start, this.edge(group, 1));
  }

  /** The start (side 0) or end (side 1) of a group, or -1 if it is unset. */
  edge(group: number, side: number): number {
    if (group === 0) return side === 0 ? this.start : this.end;
    this.spans ??= this.pattern.spansAt(this.found?.input ?? "", this.index, this.mode);
    const index = this.spans[2 * group + side];
    return index < 0 ? -1 : this.offsetOf(index);
  }

  private offsetOf(index: number): number {
    return typeof this.string === "string" ? index : subjectOf(this.string).offsetOf(index);
  }
}

/** Interpolated regexes are rebuilt each time they are reached, so recent patterns are kept, by source and then by options. */
const patternsFor = cached(() => new Map<number, Pattern>());

export function compilePattern(source: Str, options: number): Pattern {
  const patterns = patternsFor(source);
  try {
    const pattern = patterns.get(options) ?? new Pattern(source, options);
    patterns.set(options, pattern);
    return pattern;
  } catch (error) {
    throw error instanceof PatternError ? new Fault("ArgumentError", error.message) : error;
  }
}
