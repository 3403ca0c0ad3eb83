/** Regular expressions in macro code. Each function takes the regex from the first argument of the call. */
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import type { Invocation } from "../invocation.js";
import { NIL, globalPath, idText, integer, make, string, toValue } from "../values.js";

interface Match {
  start: number;
  end: number;
  /** The whole match, then each group. */
  groups: (string | undefined)[];
  names: ReadonlyMap<number, string>;
}

export function matchesIn(text: string, call: Invocation): Match[] {
  const { value, flags } = call.arg(0, "RegexLiteral");
  const source = idText(call.interpreter.evaluate(value));
  const regex = new RegExp(source.replaceAll("\\A", "^").replaceAll("\\z", "$"), `g${flags.includes("i") ? "i" : ""}`);
  return [...text.matchAll(regex)].map((found) => ({ start: found.index, end: found.index + found[0].length, groups: [...found], names: new Map() }));
}

const groupValue = (group: string | undefined): ast.Node => (group === undefined ? NIL : string(group));
const unionOf = (...names: string[]): ast.Node => make("Union", { types: names.map(globalPath) });
const matchTypes = (): ast.HashEntry => ({ key: unionOf("Int32", "String"), value: unionOf("String", "Nil") });

export function matchHash({ groups, names }: Match): ast.Node {
  const entries = groups.map((group, index) => ({ key: names.has(index) ? string(names.get(index)!) : integer(index), value: groupValue(group) }));
  return make("HashLiteral", { entries, of: matchTypes() });
}

export function scanArray(matches: Match[]): ast.Node {
  return make("ArrayLiteral", { elements: matches.map(matchHash), of: make("Generic", { name: globalPath("Hash"), args: Object.values(matchTypes()) }) });
}

export function splitByRegex(text: string, call: Invocation): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (const { start, end, groups } of matchesIn(text, call)) {
    if (start === end && (start === from || start === text.length)) continue;
    pieces.push(text.slice(from, start), ...groups.slice(1).filter((group) => group !== undefined));
    from = end;
  }
  return [...pieces, text.slice(from)];
}

function replacementFor({ groups, names }: Match, call: Invocation): string {
  if (call.node.block) {
    const value = call.yield(string(groups[0]!), toValue(groups.map(groupValue)));
    return value.kind === "StringLiteral" ? value.value : toSource(value);
  }
  return call.arg(1, "StringLiteral").value.replace(/\\(?:(\d)|k<(\w+)>|\\)/g, (_, digit?: string, name?: string) => {
    if (digit === undefined && name === undefined) return "\\";
    return (digit === undefined ? groups.find((group, index) => group !== undefined && names.get(index) === name) : groups[Number(digit)]) ?? "";
  });
}

export function replaceMatches(text: string, call: Invocation): string {
  const expected = call.node.block ? 1 : 2;
  if (call.args.length !== expected) call.fail(`wrong number of arguments for macro '${call.title}' (given ${call.args.length}, expected ${expected})`);
  let [result, from] = ["", 0];
  for (const match of matchesIn(text, call)) [result, from] = [result + text.slice(from, match.start) + replacementFor(match, call), match.end];
  return result + text.slice(from);
}
