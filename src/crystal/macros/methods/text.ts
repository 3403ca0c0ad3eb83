/** The methods of strings, symbols and ids. Derived text has the kind of its receiver. */
import { Source } from "../../../source/source.js";
import { fromText, toText } from "../../../runtime/strings.js";
import type { Str } from "../../../runtime/strings.js";
import { camelcase, capitalize, titleize, underscore } from "../../../runtime/text/casing.js";
import type * as ast from "../../syntax/ast.js";
import { parse, toSource } from "../../syntax/index.js";
import { fitsKind } from "../../syntax/number-kinds.js";
import { takes } from "../invocation.js";
import type { BuiltIn, Invocation, Methods } from "../invocation.js";
import { arrayOf, idText, integer, macroId, make, string, symbol } from "../values.js";
import type { Result } from "../values.js";
import { sliceByRange } from "./ranges.js";
import { matchHash, replaceMatches, scanArray, search, splitByRegex } from "./regex.js";

function like(self: ast.Node, text: string): ast.Node {
  return self.kind === "StringLiteral" ? string(text) : self.kind === "SymbolLiteral" ? symbol(text) : macroId(text);
}

function reading(count: number | [number, number], read: (text: string, call: Invocation) => Result): BuiltIn<ast.Node> {
  return takes(count, (self, call) => read(idText(self), call));
}

function deriving(count: number | [number, number], derive: (text: string, call: Invocation) => string, options = {}): BuiltIn<ast.Node> {
  return takes(
    count,
    (self, call) => {
      const text = derive(idText(self), call);
      call.interpreter.spend(text.length >> 8);
      return like(self, text);
    },
    options,
  );
}

const recasing = (recase: (text: Str) => Str): BuiltIn<ast.Node> => deriving(0, (text) => toText(recase(fromText(text))));
const strings = (pieces: string[]): ast.Node => arrayOf("String", pieces.map(string));

/** A string or character argument. */
function piece(call: Invocation): string {
  const { kind } = call.args[0];
  return kind === "StringLiteral" || kind === "CharLiteral" ? idText(call.args[0]) : call.wrongArgument(0, "a string or char");
}

function split(text: string, call: Invocation): ast.Node {
  if (call.args.length === 0) return strings(text.split(/[ \t-\r]+/).filter((word) => word !== ""));
  if (call.args[0].kind === "RegexLiteral") return strings(splitByRegex(text, call));
  const separator = idText(call.args[0]);
  return strings(separator === "" && text !== "" ? [...text] : text.split(separator));
}

function toInteger(text: string, call: Invocation): ast.Node {
  const base = call.args.length > 0 ? call.integer(0) : 10;
  const [, sign, digits = ""] = /^\s*([-+]?)([\da-z]+)\s*$/i.exec(text) ?? [];
  const values = [...digits].map((digit) => parseInt(digit, base));
  const isValid = values.length > 0 && !values.some(Number.isNaN);
  const value = isValid ? values.reduce((sum, digit) => sum * BigInt(base) + BigInt(digit), 0n) * (sign === "-" ? -1n : 1n) : undefined;
  if (value === undefined || !fitsKind(value, "i64")) call.fail(`StringLiteral#to_i: ${text} is not an integer`);
  return integer(value, fitsKind(value, "i32") ? "i32" : "i64");
}

function translate(text: string, call: Invocation): string {
  const [from, to] = [0, 1].map((index) => [...call.arg(index, "StringLiteral").value]);
  return [...text].map((char) => (from.includes(char) ? (to[from.lastIndexOf(char)] ?? to.at(-1) ?? "") : char)).join("");
}

function toUtf16(text: string): ast.Node {
  const units = [...Array(text.length).keys()].map((index) => `${text.charCodeAt(index)}_u16, `).join("");
  return parse(new Source("", `(::Slice(::UInt16).literal(${units}0_u16))[0, ${text.length}]`, true));
}

export const TEXT_METHODS: Methods<ast.Node> = {
  size: reading(0, (text) => [...text].length),
  "empty?": reading(0, (text) => text === ""),
  chars: reading(0, (text) =>
    arrayOf(
      "Char",
      [...text].map((char) => make("CharLiteral", { value: char.codePointAt(0)! })),
    ),
  ),
  lines: reading(0, (text) => strings(text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/))),
  split: reading([0, 1], split),
  count: reading(1, (text, call) => text.split(String.fromCodePoint(call.arg(0, "CharLiteral").value)).length - 1),
  "includes?": reading(1, (text, call) => text.includes(piece(call))),
  "starts_with?": reading(1, (text, call) => text.startsWith(piece(call))),
  "ends_with?": reading(1, (text, call) => text.endsWith(piece(call))),
  "<": reading(1, (text, call) => text < call.text(0)),
  ">": reading(1, (text, call) => text > call.text(0)),
  "=~": reading(1, (text, call) => call.args[0].kind === "RegexLiteral" && search(text, call).matches.length > 0),
  match: reading(1, (text, call) => search(text, call).matches.slice(0, 1).map(matchHash)[0] ?? null),
  scan: reading(1, (text, call) => scanArray(search(text, call).matches)),
  to_i: reading([0, 1], toInteger),
  to_utf16: reading(0, toUtf16),

  "[]": deriving(1, (text, call) => {
    const [range] = call.args;
    if (range.kind !== "RangeLiteral") return call.fail(`wrong argument for ${call.title} (${range.kind}): ${toSource(range)}`);
    return sliceByRange([...text], range, call)?.join("") ?? call.fail("Index out of bounds");
  }),
  "+": deriving(1, (text, call) => text + piece(call)),
  "*": deriving(1, (text, call) => (call.integer(0) < 0 ? call.fail("Negative argument") : text.repeat(call.integer(0)))),
  gsub: deriving([1, 2], replaceMatches, { block: "optional" }),
  tr: deriving(2, translate),
  chomp: deriving(0, (text) => text.replace(/\r?\n$|\r$/, "")),
  strip: deriving(0, (text) => text.trim()),
  upcase: deriving(0, (text) => text.toUpperCase()),
  downcase: deriving(0, (text) => text.toLowerCase()),
  identify: deriving(0, (text) => text.replaceAll(":", "_")),
  capitalize: recasing((text) => capitalize(text, 0)),
  titleize: recasing((text) => titleize(text, 0, false)),
  underscore: recasing((text) => underscore(text, 0)),
  camelcase: deriving(0, (text, call) => toText(camelcase(fromText(text), 0, call.flag("lower", false))), { named: "lower" }),
};
