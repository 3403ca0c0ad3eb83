import fs from "node:fs";
import fc from "fast-check";
import t from "tap";
import { toSource } from "../../dist/src/crystal/syntax/index.js";
import { diagnosticOf, treeOf } from "./support.js";

const folder = new URL("../cases/language/", import.meta.url);
const programs = fs
  .readdirSync(folder)
  .filter((name) => name.endsWith(".cr"))
  .sort()
  .map((name) => fs.readFileSync(new URL(name, folder), "utf8"));
const TOKENS = [
  ..."()[]{}|&*.,;:?!=<>+-/%\\\"'`#@$~_ \n\r\0",
  "{{",
  "}}",
  "{%",
  "%}",
  "#{",
  "->",
  "=>",
  "::",
  "..",
  "&.",
  "&1",
  "<<-A",
  "A\n",
  "%w(",
  "@[",
  "0x",
  "1e",
  "1",
  "a",
  "A",
  "a:",
  " : ",
  "é",
  "\ud83d",
  "\\u{",
  "it ",
  ..."def macro end do if else elsif case when in of begin rescue class enum yield with self typeof for verbatim"
    .split(" ")
    .map((word) => ` ${word} `),
];

const token = fc.constantFrom(...TOKENS);
const edit = fc.record({ at: fc.nat(), remove: fc.nat(12), insert: fc.oneof(fc.constant(""), token) });
const program = fc.constantFrom(...programs);

function applyEdit(text, { at, remove, insert }) {
  const offset = at % (text.length + 1);
  return text.slice(0, offset) + insert + text.slice(offset + remove);
}

/** Text either gives a located diagnostic, or a tree that prints. `diagnosticOf` throws anything else. */
function isHandled(text) {
  const diagnostic = diagnosticOf(text);
  if (!diagnostic) return typeof toSource(treeOf(text)) === "string";
  return diagnostic.span.start >= 0 && diagnostic.span.start <= text.length && !diagnostic.message.includes("undefined'");
}

const properties = [
  ["a program cut short", 300, fc.tuple(program, fc.nat()).map(([text, at]) => text.slice(0, at % text.length))],
  [
    "a mutated program",
    700,
    fc.tuple(program, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([text, edits]) => edits.reduce(applyEdit, text)),
  ],
  ["a jumble of tokens", 10_000, fc.array(token, { maxLength: 10 }).map((tokens) => tokens.join(""))],
];

for (const [name, numRuns, texts] of properties) {
  const { failed, counterexample, error } = fc.check(fc.property(texts, isHandled), { seed: 3, numRuns, endOnFailure: true });
  t.notOk(failed, `${name} parses or gives a compile error`, { counterexample, error });
}

const layoutFree = (text) => text.replace(/\s+/g, " ").replace(/__arg\d+/g, "__arg");
const unstable = programs
  .map((text) => toSource(treeOf(text)))
  .filter((printed) => layoutFree(toSource(treeOf(printed))) !== layoutFree(printed));
t.ok(programs.length > 10, "there are programs to print");
t.same(unstable, [], "printed programs parse back to the same text");
