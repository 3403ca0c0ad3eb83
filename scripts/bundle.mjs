// Bundles a program as one script that V8's code cache can hold, which rules out ES modules.
//
// esbuild splits the program at its dynamic imports, and each part becomes a function that runs when it is first imported.
// V8 does no work for a part that never runs. esbuild's own CommonJS output would hoist every function to the top, reach
// imports through getters, and assign constants late, which makes the runtime's hot helpers up to twice as slow.
import path from "node:path";
import { build, transform } from "esbuild";

const IMPORT = /^import (?:(\{[^}]*\}|\w+|\* as \w+) from )?"([^"]+)";$/gm;
const EXPORT = /^export \{([^}]*)\};\n$/m;

/** `$load` gives a part's exports, or a package's. */
const LOADER = `
  const loaded = {};
  const $load = (name) => (parts[name] ? (loaded[name] ??= parts[name]()) : require(name));`;

function asFunction(module) {
  const body = module
    .replace(IMPORT, (_, names, from) => {
      const target = names?.replace("* as ", "").replaceAll(" as ", ": ");
      return `${target ? `const ${target} = ` : ""}$load("${from}");`;
    })
    .replace(/\bimport\(("(?:\.\/|node:)[^"]+")\)/g, "Promise.resolve($$load($1))")
    .replace(EXPORT, (_, names) => `return {${names.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1")}};`);
  return `function () {\n${body}\n}`;
}

/** Loading node:module loads Node's ES module loader too, which most starts never need. */
const lateNodeModule = {
  name: "late-node-module",
  setup(build) {
    build.onResolve({ filter: /^node:module$/ }, ({ path: name, namespace }) =>
      namespace === "late" ? { external: true } : { path: name, namespace: "late" },
    );
    build.onLoad({ filter: /./, namespace: "late" }, () => ({
      contents: 'export const createRequire = (file) => require("node:module").createRequire(file);',
    }));
  },
};

/** Every start of `serve` needs these, and loading their many files would be most of it. */
const BUNDLED_PACKAGES = ["zod", "json-rpc-2.0"];

const externalPackages = {
  name: "external-packages",
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, ({ path: name, kind }) =>
      kind === "entry-point" || BUNDLED_PACKAGES.includes(name) ? undefined : { path: name, external: true },
    );
  },
};

/** Statements that run the program and return its exports, given CommonJS's `require` and `__filename`. */
export async function bundle(entry, options) {
  const { outputFiles } = await build({
    ...options,
    entryPoints: [entry],
    entryNames: "entry",
    outdir: "unused",
    write: false,
    bundle: true,
    splitting: true,
    format: "esm",
    plugins: [lateNodeModule, externalPackages],
    define: { ...options.define, "import.meta.url": "moduleUrl" },
  });
  const parts = outputFiles.map((file) => `"./${path.basename(file.path)}": ${asFunction(file.text)}`);
  const script = `const moduleUrl = require("node:url").pathToFileURL(__filename).href;
    const parts = { ${parts.join(",\n")} };${LOADER}
    return $load("./entry.js");`;
  const { code } = await transform(script, { target: options.target, minify: true, legalComments: "none", lineLimit: 200 });
  return `"use strict";${code}`;
}
