/** Regex literals at compile time, read by the engine that will run them. */
import { fail } from "../../source/diagnostic.js";
import { Fault } from "../../runtime/fault.js";
import { fromLiteral } from "../../runtime/strings.js";
import { compilePattern } from "../../runtime/text/regex/pattern.js";
import type { Pattern } from "../../runtime/text/regex/pattern.js";
import type * as ast from "./ast.js";

/** The members of Regex::Options that each flag stands for. */
const OPTIONS: Record<string, number> = { i: 1, m: 6, x: 8 };

export const regexOptions = (flags: string): number => [...flags].reduce((options, flag) => options | OPTIONS[flag], 0);

export const literalPattern = (source: string, flags: string): Pattern => compilePattern(fromLiteral(source), regexOptions(flags));

/** Rejects a malformed pattern, unless interpolation puts that off until it runs. */
export function checkRegex(regex: ast.RegexLiteral): ast.RegexLiteral {
  try {
    if (regex.value.kind === "StringLiteral" && !regex.source.library) literalPattern(regex.value.value, regex.flags);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    fail(regex, `invalid regex: ${error.message}`);
  }
  return regex;
}
