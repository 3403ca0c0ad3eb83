/** Bundles the parts of zoisite that one built module needs. */
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import type * as Esbuild from "esbuild";
import { fail } from "../source/diagnostic.js";
import { packageFolder, packageVersion } from "../host/node/package-folder.js";
import { requireDependency } from "../host/node/require.js";

/** The packages that a module loads only when it runs. Each is bundled if that module is. */
const LATE_DEPENDENCIES = { "runtime/yaml/index.js": "yaml", "runtime/formats/html.js": "entities/decode" };

/** The parts of Node's Host that only one module of the runtime uses, and the class of each. */
const HOST_PARTS = {
  "runtime/system/network.js": ["host/node/network.js", "NodeNetwork"],
  "runtime/system/processes.js": ["host/node/processes.js", "NodeProcesses"],
};

const compiled = (...names: string[]): string => path.join(packageFolder(), "dist", "src", ...names);

/** An expression that gives the bytes, which are unpacked only then. */
const packed = (bytes: Uint8Array): string => `gunzipSync(Buffer.from("${zlib.gzipSync(bytes).toString("base64")}", "base64"))`;

function rubyScripts(): Buffer {
  const names = fs.readdirSync(path.join(packageFolder(), "ruby"), { recursive: true, encoding: "utf8" });
  const scripts = names.filter((name) => name.endsWith(".rb")).map((name) => `ruby/${name.replaceAll(path.sep, "/")}`);
  return Buffer.from(
    JSON.stringify(Object.fromEntries(scripts.map((name) => [name, fs.readFileSync(path.join(packageFolder(), name), "utf8")]))),
  );
}

/** What stands in for the modules that read the installed package, which a built module cannot count on. */
function standIns(withCompiler: boolean, dependencies: string[]): Record<string, () => string> {
  const gunzip = withCompiler ? 'import { gunzipSync } from "node:zlib";' : "";
  return {
    "host/node/package-folder.js": () => `${gunzip} import path from "node:path"; import { fileURLToPath } from "node:url";
      let texts;
      export const packageFolder = () => path.dirname(fileURLToPath(import.meta.url));
      export const packageVersion = () => ${JSON.stringify(packageVersion())};
      export const readPackageText = (name) => (texts ??= ${withCompiler ? `JSON.parse(${packed(rubyScripts())})` : "{}"})[name];`,
    "host/node/require.js": () => `const bundled = { ${dependencies.map((name) => `"${name}": () => require("${name}")`).join(", ")} };
      export const dependencies = () => $builtin("node:module").createRequire(import.meta.url);
      export const requireBuiltin = $builtin;
      export const requireDependency = (name) => bundled[name]?.() ?? dependencies()(name);`,
    "host/node/library.js": () => `${gunzip} import path from "node:path";
      let pack;
      const whole = () => (pack ??= ${packed(fs.readFileSync(path.join(packageFolder(), "dist", "library.pack")))});
      const root = path.join("/", "zoisite", "stdlib");
      export const library = { root, pathOf: (name) => path.join(root, name), contains: (file) => file.startsWith(root + path.sep),
        readPart: (offset, length) => whole().toString("utf8", offset, offset + length) };`,
  };
}

function esbuild(): typeof Esbuild {
  try {
    return requireDependency("esbuild") as typeof Esbuild;
  } catch {
    return fail(undefined, "`zoisite build` needs the package esbuild", "Where zoisite is installed, run `npm install esbuild`.");
  }
}

/** Importing one of Node's modules loads all its lazy parts, which for node:fs takes longer than a short program. */
const requiredBuiltins: Esbuild.Plugin = {
  name: "required-builtins",
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path: name }) => ({ path: name, namespace: "builtin" }));
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path: name }) => ({ contents: `module.exports = $builtin("${name}");` }));
  },
};

/** Node has had the quick way since 20.16. */
const BUILTIN = "const $builtin = process.getBuiltinModule ?? (await import('node:module')).createRequire(import.meta.url);\n";

async function bundleWith(entry: string, replaced: Record<string, () => string>): Promise<{ code: string; modules: string[] }> {
  const replacements = new Map(Object.entries(replaced).map(([name, text]) => [fs.realpathSync(compiled(name)), text]));
  const replace = ({ path: file }: Esbuild.OnLoadArgs): Esbuild.OnLoadResult | undefined =>
    replacements.has(file) ? { contents: replacements.get(file)!() } : undefined;
  const { outputFiles, metafile } = await esbuild().build({
    stdin: { contents: entry, resolveDir: compiled() },
    absWorkingDir: compiled(),
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
    target: "node20",
    write: false,
    metafile: true,
    logLevel: "silent",
    legalComments: "eof",
    plugins: [requiredBuiltins, { name: "stand-ins", setup: (build) => build.onLoad({ filter: /\.js$/ }, replace) }],
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return { code: outputFiles[0].text, modules: inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([name]) => name) };
}

/** `entry` is a module whose imports are relative to zoisite's own source. */
export async function bundleRuntime(entry: string, withCompiler: boolean): Promise<string> {
  const { code, modules } = await bundleWith(entry, standIns(withCompiler, []));
  const dependencies = Object.entries(LATE_DEPENDENCIES).flatMap(([module, name]) => (modules.includes(module) ? [name] : []));
  // Node parses the whole module at every start.
  const unused = Object.entries(HOST_PARTS).flatMap(([user, [part, name]]) =>
    modules.includes(user) ? [] : [[part, () => `export class ${name} { closeAll() {} }`] as const],
  );
  if (dependencies.length + unused.length === 0) return BUILTIN + code;
  const trimmed = await bundleWith(entry, { ...standIns(withCompiler, dependencies), ...Object.fromEntries(unused) });
  // Those packages require Node's modules by their bare names.
  return BUILTIN + (dependencies.length > 0 ? "const require = $builtin;\n" : "") + trimmed.code;
}
