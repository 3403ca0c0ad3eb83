// Builds the gem with the bridge inside it, so that it needs only `node` on PATH. `node scripts/build-gem.mjs [FOLDER]`
// packs what is in dist/, and prints the gem's path.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const MOST_BYTES = 5_000_000;
/** ruby.wasm is many times the size of all the rest, and only `language: :ruby` needs it. The gem never bundles JavaScript. */
const isLeftOut = (name) => name.startsWith("@ruby/") || name === "esbuild" || name === "unplugin";
const NEVER_RUN = /\.(d\.[cm]?ts|map|tsbuildinfo|stamps)$|[\\/]dist[\\/](src[\\/])?(browser|playground)$/;
const NEVER_RUN_OF_DEPENDENCY = /(\.[cm]?ts|\.map|(?<!LICENSE)\.md)$/;

const root = fileURLToPath(new URL("..", import.meta.url));
const manifestOf = (folder) => JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));

function copy(from, to, leftOut) {
  fs.cpSync(from, to, { recursive: true, dereference: true, filter: (file) => !leftOut.test(file) });
}

function copyDependencies(manifest, into) {
  for (const name of Object.keys(manifest.dependencies ?? {})) {
    const [from, to] = [root, into].map((folder) => path.join(folder, "node_modules", name));
    if (isLeftOut(name) || fs.existsSync(to) || !fs.existsSync(from)) continue;
    copy(from, to, NEVER_RUN_OF_DEPENDENCY);
    copyDependencies(manifestOf(from), into);
  }
}

function stage(folder) {
  const manifest = manifestOf(root);
  const bridge = path.join(folder, "bridge");
  for (const part of ["lib", "sig", "zoisite.gemspec"]) copy(path.join(root, "ruby", part), path.join(folder, part), NEVER_RUN);
  fs.copyFileSync(path.join(root, "LICENSE"), path.join(folder, "LICENSE"));
  for (const part of ["package.json", ...manifest.files.filter((name) => !name.startsWith("!") && name !== "docs")]) {
    copy(path.join(root, part), path.join(bridge, part), NEVER_RUN);
  }
  copyDependencies(manifest, bridge);
}

const gem = path.resolve(process.argv[2] ?? root, `zoisite-${manifestOf(root).version}.gem`);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "zoisite-gem-"));
try {
  stage(folder);
  execFileSync("gem", ["build", "zoisite.gemspec", "--silent", "--output", gem], { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
} catch (error) {
  if (error.code !== "ENOENT" || error.path !== "gem") throw error;
  console.error("Building the gem needs Ruby 3.1 or later, with `gem` on PATH.");
  process.exit(1);
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
const { size } = fs.statSync(gem);
if (size > MOST_BYTES) throw new Error(`${gem} has ${size} bytes, which is more than the ${MOST_BYTES} that it may have`);
console.log(gem);
