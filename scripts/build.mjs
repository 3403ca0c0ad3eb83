// Builds dist/: one module per source file for the Node API and the tests, the packed Crystal library,
// and bundles of the command line and the compiler, which start faster from single files. Then what a browser loads.
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundle } from "./bundle.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const filesIn = (folder, extension) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => `${folder}/${name}`);

/** Names the caches, so that none outlives the code that wrote it. */
function hashOfSources() {
  const hash = createHash("sha256");
  const files = ["src", "bridge"].flatMap((folder) => [...filesIn(folder, ".ts"), ...filesIn(folder, ".cr")]);
  for (const file of files.sort()) hash.update(`${file}\0`).update(fs.readFileSync(file));
  return hash.digest("hex").slice(0, 16);
}

const id = hashOfSources();
const shared = { platform: "node", target: "node20", logLevel: "error", define: { HASH_OF_SOURCES: JSON.stringify(id) } };

const entryPoints = ["src", "bridge"].flatMap((folder) => filesIn(folder, ".ts"));
await build({ ...shared, entryPoints, outbase: ".", outdir: "dist", format: "esm" });

await import("./pack-library.mjs");

for (const [entry, file] of [
  ["src/cli/main.ts", "dist/cli.cjs"],
  ["src/crystal/compiler.ts", "dist/compiler.cjs"],
]) {
  const code = Buffer.from(`/*${id}*/(function (require, __filename) {${await bundle(entry, shared)}})`);
  // It is read as Latin-1, which is quickest; without comments it is all ASCII.
  if (!isAscii(code)) throw new Error(`${file} is not ASCII: write the characters in regex literals as escapes`);
  fs.writeFileSync(file, code);
}

fs.writeFileSync("dist/zoisite.cjs", `#!/usr/bin/env node\n${await bundle("src/cli/launcher.ts", shared)}`, { mode: 0o755 });

await (await import("./build-browser.mjs")).buildForBrowsers(id);
