// Writes the description of each build of Ruby that package.json names, from its installed package.
// Given versions, such as 4.0, it writes only theirs. It runs the code in dist/, so build first.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { rubyAssets, rubyPackageFolder, sha256 } from "../dist/src/host/node/ruby-assets.js";
import { describeBuild } from "../dist/src/ruby-vm/describe/index.js";

const FOLDER = fileURLToPath(new URL("../src/ruby-vm/builds/described", import.meta.url));
const HEADER = "// Written by `npm run describe-ruby`. Do not edit.";

const readJson = (file) => JSON.parse(fs.readFileSync(file, "utf8"));
const versionsIn = (packages = {}) => Object.keys(packages).flatMap((name) => /^@ruby\/([\d.]+)-wasm-wasi$/.exec(name)?.[1] ?? []);

const { dependencies, peerDependencies } = readJson(new URL("../package.json", import.meta.url));
const [defaultVersion] = versionsIn(dependencies);
export const versions = [defaultVersion, ...versionsIn(peerDependencies)].sort();

async function source(name, code) {
  const filepath = `${FOLDER}/${name}`;
  return { filepath, text: await format(`${HEADER}\n${code}`, { ...(await resolveConfig(filepath)), filepath }) };
}

export function descriptionFile(version) {
  const name = `@ruby/${version}-wasm-wasi`;
  const folder = rubyPackageFolder(name);
  if (!versions.includes(version) || !folder) throw new Error(`${name} must be installed, and a peer dependency in package.json`);
  const [stock, debug] = ["ruby", "ruby.debug"].map((module) => fs.readFileSync(`${folder}/dist/${module}+stdlib.wasm`));
  const origin = { version, package: name, release: readJson(`${folder}/package.json`).version, sha256: sha256(stock) };
  const description = rubyAssets.neverOptimized(() => describeBuild(origin, stock, debug, rubyAssets));
  return source(
    `${version}.ts`,
    `import type { RubyBuild } from "../../wasm/build.js";\n\nexport const build: RubyBuild = ${JSON.stringify(description)};`,
  );
}

export function indexFile() {
  const nameOf = (version) => `ruby${version.replace(".", "_")}`;
  const imports = versions.map((version) => `import { build as ${nameOf(version)} } from "./${version}.js";`);
  const exports = `export const DEFAULT_VERSION = "${defaultVersion}";\nexport const DESCRIBED = [${versions.map(nameOf)}];`;
  return source("index.ts", `${imports.join("\n")}\n\n${exports}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const write = ({ filepath, text }) => fs.writeFileSync(filepath, text);
  for (const version of process.argv.length > 2 ? process.argv.slice(2) : versions) {
    try {
      write(await descriptionFile(version));
    } catch (error) {
      console.error(`Ruby ${version} cannot be described: ${error.message}`);
      process.exit(1);
    }
    console.log(`described Ruby ${version}`);
  }
  write(await indexFile());
}
