// Builds dist/: one module per source file for the Node API and the tests, the packed Crystal library,
// and one bundle for the command line, which starts faster from a single file.
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { compilerBundle } from "./compiler-bundle.mjs";
import { nodeModules } from "./node-modules.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const sourcesIn = (folder) =>
  fs.existsSync(folder)
    ? fs
        .readdirSync(folder, { recursive: true })
        .filter((name) => name.endsWith(".ts"))
        .map((name) => `${folder}/${name}`)
    : [];
const shared = { platform: "node", target: "node20", logLevel: "error" };

await build({ ...shared, entryPoints: ["src", "bridge"].flatMap(sourcesIn), outbase: ".", outdir: "dist", format: "esm" });

await import("./pack-library.mjs");

const bundled = {
  ...shared,
  bundle: true,
  format: "cjs",
  packages: "external",
  supported: { "dynamic-import": false },
  plugins: [nodeModules],
};
const commandLine = {
  ...bundled,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.cjs",
  // The launcher reads this file as Latin-1, which is quickest; without comments it is all ASCII.
  minifyWhitespace: true,
  legalComments: "none",
  lineLimit: 200,
  banner: { js: '(function (require, __filename) {"use strict";const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  footer: { js: "})" },
  define: { "import.meta.url": "moduleUrl" },
};
await build({ ...commandLine, plugins: [nodeModules, await compilerBundle(commandLine)] });

const bundle = fs.readFileSync("dist/cli.cjs");
if (!isAscii(bundle)) throw new Error("dist/cli.cjs is not ASCII: write the characters in regex literals as escapes");
await build({
  ...bundled,
  entryPoints: ["src/cli/launcher.ts"],
  outfile: "dist/zoisite.cjs",
  banner: { js: '#!/usr/bin/env node\n"use strict";' },
  define: { BUNDLE_HASH: JSON.stringify(createHash("sha256").update(bundle).digest("hex").slice(0, 16)) },
});
