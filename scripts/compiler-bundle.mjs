// An esbuild plugin that bundles src/crystal first, as one CommonJS module inside the command line's bundle.
//
// esbuild turns the constants and classes of any module behind a dynamic import into variables that are
// assigned later. V8 cannot fold those, which makes the runtime's hot helpers up to twice as slow.
import path from "node:path";
import { build } from "esbuild";

const COMPILER = path.resolve("src/crystal");

/** The names that each of these modules exports. */
async function exportsOf(files, options) {
  const { metafile } = await build({ ...options, entryPoints: files, format: "esm", outdir: "unused", write: false, metafile: true });
  return new Map(Object.values(metafile.outputs).map(({ entryPoint, exports }) => [path.resolve(entryPoint), exports]));
}

/** The compiler's modules that the rest of the bundle imports. */
async function borderModules(options) {
  const { metafile } = await build({ ...options, write: false, metafile: true });
  const isInside = (file) => path.resolve(file).startsWith(COMPILER + path.sep);
  const outside = Object.entries(metafile.inputs).filter(([file]) => !isInside(file));
  return [...new Set(outside.flatMap(([, { imports }]) => imports.map((each) => each.path).filter(isInside)))];
}

/** `options` are those of the bundle that the plugin is for. */
export async function compilerBundle(options) {
  const bare = { ...options, entryPoints: undefined, outfile: undefined, banner: undefined, footer: undefined };
  const modules = [...(await exportsOf(await borderModules(options), bare))];
  const alias = (index, name) => `m${index}_${name}`;
  const imports = modules.map(
    ([file, names], index) => `import { ${names.map((name) => `${name} as ${alias(index, name)}`)} } from ${JSON.stringify(file)};`,
  );
  const table = modules.map(([, names], index) => `{ ${names.map((name) => `${name}: ${alias(index, name)}`)} }`);
  const { outputFiles } = await build({
    ...bare,
    write: false,
    stdin: { contents: `${imports.join("\n")}\nexport const modules = [${table}];`, resolveDir: "." },
  });

  return {
    name: "compiler-bundle",
    setup(bundler) {
      bundler.onResolve({ filter: /^compiler$/ }, () => ({ path: "compiler", namespace: "compiler" }));
      bundler.onLoad({ filter: /.*/, namespace: "compiler" }, () => ({ contents: outputFiles[0].text }));
      bundler.onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
        const index = modules.findIndex(([each]) => each === file);
        return index < 0 ? undefined : { contents: `export const { ${modules[index][1]} } = require("compiler").modules[${index}];` };
      });
    },
  };
}
