/**
 * Translates a regex between Ruby, Crystal and JavaScript, so that it matches the same strings after it crosses.
 *
 * The three agree on most syntax and differ in meaning: `^`, `$`, `.`, `\d`, `\w`, `\s`, `\h` and `\b` each mean
 * two or three things. A pattern is read as its own language would, and written again for the receiver.
 */
import { refusal } from "../errors.js";
import { RegexValue } from "../values.js";
import { PatternReader } from "./reader.js";
import { type Node, type RegexSyntax, Untranslatable } from "./tree.js";
import { PatternWriter } from "./writer.js";

const NAMES: Record<RegexSyntax, string> = { ruby: "Ruby", crystal: "Crystal", javascript: "JavaScript" };
const [MOST_REMEMBERED, LONGEST_REMEMBERED, LONGEST_SHOWN] = [256, 2000, 80];

const remembered = new Map<string, RegexValue>();

function read(source: string, flags: string, syntax: RegexSyntax): Node {
  const options = syntax === "javascript" ? flags : flags.replace("m", syntax === "ruby" ? "s" : "ms");
  const root = new PatternReader(source, syntax, options).read();
  if (!flags.includes("y")) return root;
  return {
    kind: "sequence",
    items: [
      { kind: "escape", letter: "G" },
      { kind: "group", opener: "?:", body: root },
    ],
  };
}

function translate({ source, flags }: RegexValue, from: RegexSyntax, to: RegexSyntax): RegexValue {
  const letters =
    from === "javascript" ? flags.replace(/[^is]/g, "").replace("s", "m") : to === "javascript" ? flags.replace("x", "") : flags;
  try {
    const written = new PatternWriter(read(source, flags, from), from, to, letters).pattern();
    return new RegexValue(written, to === "javascript" ? `${letters.replace("m", "s")}u` : letters, to);
  } catch (error) {
    if (!(error instanceof Untranslatable)) throw error;
    const shown = source.length > LONGEST_SHOWN ? `${source.slice(0, LONGEST_SHOWN)}...` : source;
    throw refusal("ArgumentError", `the ${NAMES[from]} regex /${shown}/${flags} cannot cross to ${NAMES[to]}: it has ${error.message}`, to);
  }
}

/** The same regex in another language's syntax. One that names no syntax is taken to be in the receiver's. Throws a refusal. */
export function regexIn(to: RegexSyntax, regex: RegexValue): RegexValue {
  const { source, flags, syntax: from = to } = regex;
  if (from === to) return regex;
  if (source.length > LONGEST_REMEMBERED) return translate(regex, from, to);
  const key = `${from} ${to} ${flags} ${source}`;
  if (!remembered.has(key) && remembered.size >= MOST_REMEMBERED) remembered.clear();
  return remembered.get(key) ?? remembered.set(key, translate(regex, from, to)).get(key)!;
}
