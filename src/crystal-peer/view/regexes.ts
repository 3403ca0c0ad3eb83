/** A Crystal Regex to the exchange's and back. */
import { RegexValue, refusal } from "../../exchange/index.js";
import { regexIn } from "../../exchange/regex/index.js";
import { fromText, toText } from "../../runtime/strings.js";
import type { Str } from "../../runtime/strings.js";
import type { Type } from "../../runtime/types.js";
import { tupleItems } from "../../runtime/values.js";
import type { View } from "./view.js";

/** Members of `Regex::Options`. Crystal's `m` is two of them. */
const [IGNORE_CASE, DOTALL, MULTILINE_ONLY, EXTENDED, ANCHORED] = [0x1, 0x2, 0x4, 0x8, 0x10];
const LETTERS = Object.entries({ i: IGNORE_CASE, m: DOTALL | MULTILINE_ONLY, x: EXTENDED });
const UNTRANSLATED = Object.entries({ DOLLAR_ENDONLY: 0x20, FIRSTLINE: 0x40000, ENDANCHORED: 0x80000000 });

/** A regex that goes back is the one that came, and not a translation of its translation. */
const originals = new WeakMap<object, RegexValue>();

export function regexMaker(view: View, type: Type): (regex: RegexValue) => unknown {
  const params = [view.builtins.string, view.builtins.int32];
  const build = view.snippets.lazy("Zoisite0.new(__0, ::Regex::Options.from_value(__1))", { params, types: [type] });
  return (regex) => {
    const { source, flags } = regexIn("crystal", regex);
    const bits = LETTERS.reduce((all, [letter, bit]) => all | (flags.includes(letter) ? bit : 0), 0);
    const made = build(fromText(source), bits) as object;
    if (regex.syntax) originals.set(made, regex);
    return made;
  };
}

/** The options that have no letter go into the pattern. */
function regexValue(written: string, bits: number): RegexValue {
  const [untranslated] = UNTRANSLATED.find(([, bit]) => bits & bit) ?? [];
  if (untranslated) throw refusal("ArgumentError", `a Regex with the option ${untranslated} cannot leave Crystal`);
  const flags = LETTERS.map(([letter, bit]) => ((bits & bit) === bit ? letter : "")).join("");
  const half = flags.includes("m") ? "" : bits & DOTALL ? "(?s)" : bits & MULTILINE_ONLY ? "(?m)" : "";
  const source = bits & ANCHORED ? `\\G(?:${written}${bits & EXTENDED ? "\n" : ""})` : written;
  return new RegexValue(half + source, flags, "crystal");
}

export function regexExporter(view: View, type: Type): (regex: unknown) => RegexValue {
  const parts = view.snippets.lazy("{__0.source, __0.options.value.to_i64}", { params: [type] });
  return (regex) => {
    const original = originals.get(regex as object);
    if (original) return original;
    const [source, bits] = tupleItems(parts(regex)) as [Str, number];
    return regexValue(toText(source), bits);
  };
}
