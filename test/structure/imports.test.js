// Imports do not go in circles between folders, so that each folder can be read knowing only those below it.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";
import ts from "typescript";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Every import of one of the project's files, as two paths from the root. Imports of types and `import()` count too. */
function importsIn(folder) {
  const files = fs.readdirSync(path.join(ROOT, folder), { recursive: true }).filter((name) => name.endsWith(".ts"));
  return files.flatMap((name) => {
    const file = path.posix.join(folder, ...name.split(path.sep));
    const { importedFiles } = ts.preProcessFile(fs.readFileSync(path.join(ROOT, file), "utf8"));
    return importedFiles
      .filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => [file, path.posix.join(path.posix.dirname(file), fileName).replace(/\.js$/, ".ts")]);
  });
}

/** An import joins the two entries, files or folders, at which its paths part. `bridge/` stands beside the folders of `src/`. */
function entriesJoinedBy(paths) {
  const [from, to] = paths.map((file) => file.replace(/^src\//, "").split("/"));
  const depth = from.findIndex((part, index) => part !== to[index]) + 1;
  return [from, to].map((parts) => parts.slice(0, depth).join("/"));
}

/** The shortest circle through each folder that is on one, as the imports that make it. Files of one folder may import each other. */
function circlesIn(imports) {
  const edges = new Map();
  for (const paths of imports) {
    const [from, to] = entriesJoinedBy(paths);
    edges.set(from, (edges.get(from) ?? new Map()).set(to, paths.join(" imports ")));
  }
  const folders = [...edges.keys()].filter((entry) => !entry.endsWith(".ts"));
  return folders.flatMap((folder) => {
    const routes = new Map([[folder, []]]);
    for (const [entry, route] of routes) {
      for (const [next, step] of edges.get(entry) ?? []) {
        if (next === folder) return [[...route, step]];
        if (!routes.has(next)) routes.set(next, [...route, step]);
      }
    }
    return [];
  });
}

t.test("a circle is found where no single file is on one", async (t) => {
  const there = ["src/a/one.ts", "src/b/deep/two.ts"];
  const back = ["src/b/three.ts", "src/a/four.ts"];
  t.same(circlesIn([there]), []);
  t.same(circlesIn([there, back])[0], [there.join(" imports "), back.join(" imports ")]);
});

const imports = ["src", "bridge"].flatMap(importsIn);
t.same(circlesIn(imports), [], "no import puts a folder on a circle");
