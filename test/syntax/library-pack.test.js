import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { namesInIndex } from "../../dist/src/crystal/stdlib-pack/format.js";
import { library } from "../../dist/src/host/node/library.js";
import { readerOf } from "../../dist/src/crystal/stdlib-pack/reader.js";
import { Source } from "../../dist/src/source/source.js";
import { childrenOf, parse } from "../../dist/src/crystal/syntax/index.js";

const nodesOf = (node) => [node, ...childrenOf(node).flatMap(nodesOf)];

/** Every def and macro below a node, with all its nodes as kinds and places. */
function routinesIn(node) {
  if (node.kind === "Def" || node.kind === "Macro") {
    return [nodesOf(node).map(({ kind, source, start, end }) => `${kind} ${source.path} ${start} ${end}`)];
  }
  if (node.kind !== "MethodIndex") return childrenOf(node).flatMap(routinesIn);
  return [node.methods, node.classMethods].flatMap((index) =>
    namesInIndex(index).flatMap((name) =>
      readerOf(library)
        .defsNamed(name, index, node.source)
        .flatMap(({ def }) => routinesIn(def)),
    ),
  );
}

t.test("the pack holds each library file's text, and every def and macro as the parser reads it", async (t) => {
  const names = fs.readdirSync(library.root, { recursive: true }).filter((name) => name.endsWith(".cr"));
  const differing = names.filter((name) => {
    const file = path.join(library.root, name);
    const text = fs.readFileSync(file, "utf8");
    const outline = readerOf(library).outlineOf(file);
    const [packed, parsed] = [outline, parse(new Source(file, text, true))].map((tree) => routinesIn(tree).map(String).sort());
    return outline.source.text !== text || !isDeepStrictEqual(packed, parsed);
  });
  t.ok(names.length > 100);
  t.strictSame(differing, []);
  t.equal(readerOf(library).outlineOf(library.pathOf("no/such.cr")), undefined);
});
