// Builds dist/: one module per source file for the Node API and the tests, and one bundle for the
// command line, which starts faster from a single file.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const sourcesIn = (folder) =>
  fs.existsSync(folder)
    ? fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts")).map((name) => `${folder}/${name}`)
    : [];
const shared = { platform: "node", target: "node20", logLevel: "error" };

await build({ ...shared, entryPoints: ["src", "bridge"].flatMap(sourcesIn), outbase: ".", outdir: "dist", format: "esm" });
await build({
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/zoisite.cjs",
  bundle: true,
  format: "cjs",
  packages: "external",
  banner: { js: '#!/usr/bin/env node\n"use strict";const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  define: { "import.meta.url": "moduleUrl" },
});
