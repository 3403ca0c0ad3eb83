// Builds dist/: one module per source file for the Node API and the tests, the packed Crystal library,
// and one bundle for the command line, which starts faster from a single file.
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundle } from "./bundle.mjs";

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

const commandLine = Buffer.from(`(function (require, __filename) {${await bundle("src/cli/main.ts", shared)}})`);
// The launcher reads this file as Latin-1, which is quickest; without comments it is all ASCII.
if (!isAscii(commandLine)) throw new Error("dist/cli.cjs is not ASCII: write the characters in regex literals as escapes");
fs.writeFileSync("dist/cli.cjs", commandLine);

const define = { BUNDLE_HASH: JSON.stringify(createHash("sha256").update(commandLine).digest("hex").slice(0, 16)) };
fs.writeFileSync("dist/zoisite.cjs", `#!/usr/bin/env node\n${await bundle("src/cli/launcher.ts", { ...shared, define })}`, { mode: 0o755 });
