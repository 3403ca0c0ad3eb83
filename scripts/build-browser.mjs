// Builds dist/browser, which is `zoisite/browser`, and dist/playground, a static site that holds a copy of it.
// Each step is skipped while its inputs are unchanged.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { build } from "esbuild";
import { fileLoader } from "../dist/src/host/node/file-loader.js";
import { PACK_FILE } from "../dist/src/host/node/library.js";
import { rubyModuleFile } from "../dist/src/host/node/ruby-assets.js";
import { nodeToolchain } from "../dist/src/host/node/toolchain.js";
import { questionText } from "../dist/src/image/questions.js";
import { buildOf } from "../dist/src/ruby-vm/builds/index.js";

const [BROWSER, PLAYGROUND] = ["dist/browser", "dist/playground"];
const STAMPS = "dist/browser.stamps";
const PIECE_SIZE = 1 << 17;
const SHARED = { bundle: true, minify: true, format: "esm", target: "es2022", logLevel: "error", legalComments: "eof" };

const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .map((name) => path.posix.join(folder, ...name.split(path.sep)))
    .filter((file) => fs.statSync(file).isFile())
    .sort();
const textOf = (file) => fs.readFileSync(file, "utf8");
const hashOf = (parts) =>
  parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 16);
const defining = (values) => Object.fromEntries(Object.entries(values).map(([name, value]) => [name, JSON.stringify(value)]));

const stamps = [STAMPS, BROWSER, PLAYGROUND].every(fs.existsSync) ? JSON.parse(textOf(STAMPS)) : {};
const tools = [textOf("scripts/build-browser.mjs"), textOf("package.json")];

/** Gives what `make` gave when it last ran with these inputs. */
async function step(name, inputs, make) {
  const hash = hashOf([...tools, ...inputs]);
  if (stamps[name]?.hash !== hash) stamps[name] = { hash, result: await make(hash) };
  return stamps[name].result;
}

function remove(isStale) {
  for (const folder of [BROWSER, PLAYGROUND]) {
    fs.mkdirSync(folder, { recursive: true });
    for (const name of fs.readdirSync(folder).filter(isStale)) fs.rmSync(path.join(folder, name), { recursive: true });
  }
}

function write(folders, name, contents) {
  for (const file of folders.map((folder) => path.join(folder, name))) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, contents);
  }
}

/** The parts of the pack that a short program reads. They lie all over it, so they are also given as one file. */
function commonParts() {
  const loader = fileLoader(".");
  const parts = {};
  const readPart = (offset, length) => (parts[`${offset}+${length}`] = loader.library.readPart(offset, length));
  const compiler = nodeToolchain().newCompiler({ ...loader, library: { ...loader.library, readPart } }, []);
  compiler.reply(questionText("load", [[{ path: "main.cr", text: 'puts "#{[1].map(&.succ)} #{{"a" => 0.5}}"' }]]));
  return JSON.stringify(parts);
}

function buildLibrary(pack, hash) {
  const folder = `library-${hash}`;
  remove((name) => name.startsWith("library-"));
  for (let index = 0; index * PIECE_SIZE < pack.length; index++) {
    write([BROWSER, PLAYGROUND], `${folder}/${index}.bin`, zlib.deflateSync(pack.subarray(index * PIECE_SIZE, (index + 1) * PIECE_SIZE)));
  }
  write([BROWSER, PLAYGROUND], `${folder}/common.bin`, zlib.deflateSync(commonParts()));
  return { folder, size: PIECE_SIZE };
}

/** Has the two doors of src/host lead to the browser's host. */
const browserDoors = {
  name: "browser-doors",
  setup(build) {
    build.onResolve({ filter: /^\.\/node\/(system|ruby-assets)\.js$/ }, ({ path: name }) => ({
      path: path.resolve("src/host/browser", `${path.basename(name, ".js")}.ts`),
    }));
  },
};

/** The playground's Worker is built with the rest, so that they share their chunks. */
async function buildEngine(values) {
  const { outputFiles } = await build({
    ...SHARED,
    entryPoints: { zoisite: "src/browser/index.ts", "ruby-worker": "src/browser/ruby-worker.ts", worker: "src/playground/worker.ts" },
    outdir: BROWSER,
    write: false,
    splitting: true,
    chunkNames: "chunk-[hash]",
    inject: ["src/host/browser/buffer.ts"],
    define: defining(values),
    plugins: [browserDoors],
  });
  remove((name) => name.startsWith("chunk-"));
  for (const { path: file, contents } of outputFiles) {
    const name = path.basename(file);
    write(name === "worker.js" ? [PLAYGROUND] : [BROWSER, PLAYGROUND], name, contents);
  }
}

async function buildPage() {
  const [module, copy] = [rubyModuleFile(buildOf()), `${PLAYGROUND}/ruby-${buildOf().version}.wasm`];
  fs.rmSync(copy, { force: true });
  fs.copyFileSync(module, copy, fs.constants.COPYFILE_FICLONE);
  fs.copyFileSync("src/playground/index.html", `${PLAYGROUND}/index.html`);
  const examples = Object.fromEntries(filesIn("src/playground/examples").map((file) => [path.basename(file), textOf(file)]));
  await build({
    ...SHARED,
    entryPoints: ["src/playground/page.ts", "src/playground/page.css"],
    outdir: PLAYGROUND,
    define: defining({ EXAMPLE_TEXTS: examples, RUBY_MODULE_BYTES: fs.statSync(module).size }),
  });
}

/** `id` is the hash of all TypeScript and Crystal sources. */
export async function buildForBrowsers(id) {
  fs.rmSync(STAMPS, { force: true });
  const pack = fs.readFileSync(PACK_FILE);
  const scripts = ["ruby/lib", "ruby/vm"].flatMap(filesIn).map((file) => [file, textOf(file)]);
  const values = {
    LIBRARY_PIECES: await step("library", [pack], (hash) => buildLibrary(pack, hash)),
    PACKAGE_TEXTS: Object.fromEntries(scripts),
  };
  await Promise.all([
    step("engine", [id, JSON.stringify(values)], () => buildEngine(values)),
    step("page", filesIn("src/playground").map(textOf), buildPage),
  ]);
  fs.writeFileSync(STAMPS, JSON.stringify(stamps));
}
