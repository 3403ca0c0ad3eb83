/** Regular expressions in macro code. Each function takes the regex from the first argument of the call. */
import { Fault } from "../../../runtime/fault.js";
import { bytesOf, fromBytes, fromText, toText } from "../../../runtime/strings.js";
import type { Str } from "../../../runtime/strings.js";
import type * as ast from "../../syntax/ast.js";
import { literalPattern } from "../../syntax/regexes.js";
import type { Invocation } from "../invocation.js";
import { NIL, globalPath, idText, integer, make, string, toValue } from "../values.js";

interface RegexMatch {
  /** The text between the previous match and this one. */
  before: string;
  /** The whole match, then each group. */
  groups: (string | undefined)[];
  names: (string | undefined)[];
}

const textOrNothing = (text: Str | null): string | undefined => (text === null ? undefined : toText(text));

/** Every match, and the text after the last. */
export function search(text: string, call: Invocation): { matches: RegexMatch[]; rest: string } {
  const { value, flags } = call.arg(0, "RegexLiteral");
  const subject = fromText(text);
  const between = (start: number, end?: number): string => toText(fromBytes(bytesOf(subject).slice(start, end)));
  const matches: RegexMatch[] = [];
  let from = 0;
  try {
    const pattern = literalPattern(idText(call.interpreter.evaluate(value)), flags);
    const indexes = [...Array(pattern.groupCount + 1).keys()];
    const names = indexes.map((index) => textOrNothing(pattern.nameOf(index)));
    for (let found = pattern.match(subject, 0, 0); found;) {
      const { start, end } = found;
      matches.push({ before: between(from, start), groups: indexes.map((index) => textOrNothing(found!.group(index))), names });
      call.interpreter.spend(1);
      from = end;
      found = pattern.match(subject, start < end ? end : end + Buffer.byteLength([...between(end, end + 4)][0] ?? " "), 0);
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    call.fail(`invalid regex: ${error.message}`);
  }
  return { matches, rest: between(from) };
}

const groupValue = (group: string | undefined): ast.Node => (group === undefined ? NIL : string(group));
const unionOf = (...names: string[]): ast.Node => make("Union", { types: names.map(globalPath) });
const matchTypes = (): ast.HashEntry => ({ key: unionOf("Int32", "String"), value: unionOf("String", "Nil") });

export function matchHash({ groups, names }: RegexMatch): ast.Node {
  const entries = groups.map((group, index) => ({ key: names[index] ? string(names[index]) : integer(index), value: groupValue(group) }));
  return make("HashLiteral", { entries, of: matchTypes() });
}

export function scanArray(matches: RegexMatch[]): ast.Node {
  const of = make("Generic", { name: globalPath("Hash"), args: Object.values(matchTypes()) });
  return make("ArrayLiteral", { elements: matches.map(matchHash), of });
}

export function splitByRegex(text: string, call: Invocation): string[] {
  const { matches, rest } = search(text, call);
  const pieces = matches
    .filter(({ before, groups }) => before !== "" || groups[0] !== "")
    .flatMap(({ before, groups }) => [before, ...groups.slice(1).filter((group) => group !== undefined)]);
  return rest === "" && pieces.length > 0 && matches.at(-1)?.groups[0] === "" ? pieces : [...pieces, rest];
}

function replacementFor({ groups, names }: RegexMatch, call: Invocation): string {
  if (call.node.block) {
    const value = call.yield(string(groups[0]!), toValue(groups.map(groupValue)));
    return idText(value);
  }
  return call.arg(1, "StringLiteral").value.replace(/\\(?:(\d)|k<(\w+)>|\\)/g, (_, digit?: string, name?: string) => {
    if (digit === undefined && name === undefined) return "\\";
    return (
      (digit === undefined ? groups.find((group, index) => group !== undefined && names[index] === name) : groups[Number(digit)]) ?? ""
    );
  });
}

export function replaceMatches(text: string, call: Invocation): string {
  const expected = call.node.block ? 1 : 2;
  if (call.args.length !== expected) {
    call.fail(`wrong number of arguments for macro '${call.title}' (given ${call.args.length}, expected ${expected})`);
  }
  const { matches, rest } = search(text, call);
  return matches.map((match) => match.before + replacementFor(match, call)).join("") + rest;
}
