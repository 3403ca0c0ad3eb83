import t from "tap";
import { decodeSource } from "../../dist/src/host/source-text.js";
import { check, verdict } from "./support.js";

const says = (word) => `{% puts "${word}" %}`;
const folder = t.testdir({
  "one.cr": `require "./main"; ${says("one")}`,
  "skipped.cr": `${says("before")}\n{% skip_file %}\n${says("after")}`,
  "secret.cr": "private def hidden; 1; end; private class Hidden; end; private LIMIT = 2; def shown; hidden + LIMIT; end",
  parts: { "b.cr": says("b"), "a.cr": says("a"), "notes.txt": "not Crystal", a: { "deep.cr": says("deep") } },
  lib: { kiln: { src: { "kiln.cr": says("kiln"), kiln: { "glaze.cr": says("glaze") } } } },
});

const loads = [
  ["a file is loaded once", `require "./one"; require "./one.cr"`, "one"],
  ["* takes a folder in order", `require "./parts/*"`, "a b"],
  ["** takes its folders after its files", `require "./parts/**"`, "a b deep"],
  ["a shard is found in lib", `require "kiln"; require "kiln/glaze"`, "kiln glaze"],
  ["skip_file ends a file", `require "./skipped"`, "before"],
  ["parts of the prelude are there already", `require "prelude"; require "set"; ${says("ok")}`, "ok"],
];
for (const [rule, text, expected] of loads) t.equal(check(text, folder).printed?.trim().replaceAll("\n", " "), expected, rule);

const verdicts = [
  ["a missing file is named", `require "./two"`, "can't find file './two' relative to"],
  ["a missing shard is named", `require "oven"`, "can't find file 'oven'"],
  ["a module that is left out is named", `require "llvm"`, "the standard module 'llvm' is not supported"],
  ["a private def stays in its file", `require "./secret"; hidden`, "undefined local variable or method 'hidden'"],
  ["a private type stays in its file", `require "./secret"; Hidden`, "undefined constant Hidden"],
  [
    "another file may reuse the names",
    `require "./secret"; private LIMIT = "a"; private def hidden; LIMIT; end; shown + hidden.size`,
    "accepted",
  ],
];
for (const [rule, text, expected] of verdicts) t.match(verdict(text, folder), expected, rule);

const utf16 = Buffer.from("\ufeffé\r\n", "utf16le");
t.equal(decodeSource(Buffer.from("\ufeffé\r\n"), "a.cr"), "é\n", "UTF-8 loses its mark and its CR");
t.equal(decodeSource(utf16, "a.cr"), "é\n", "UTF-16, little end first");
t.equal(decodeSource(Buffer.from(utf16).swap16(), "a.cr"), "é\n", "UTF-16, big end first");
t.throws(() => decodeSource(Buffer.from("1\r\n# café\n", "latin1"), "a.cr"), /a.cr is not valid UTF-8: unexpected byte 0xE9 on line 2/);
