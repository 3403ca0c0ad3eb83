// An esbuild plugin for Node's own modules. Left to itself, esbuild copies each one property by property, for every file that imports it.
import { createRequire } from "node:module";

const namesOf = (module) => Object.keys(createRequire(import.meta.url)(module)).filter((name) => /^[a-z]\w*$/i.test(name));

export const nodeModules = {
  name: "node-modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(fs|os|path|vm)$/ }, ({ path, kind }) =>
      kind === "import-statement" ? { path, namespace: "node" } : undefined,
    );
    bundler.onLoad({ filter: /.*/, namespace: "node" }, ({ path }) => ({
      contents: [
        `const whole = require("${path}");`,
        "export default whole;",
        ...namesOf(path).map((name) => `export const ${name} = /* @__PURE__ */ Reflect.get(whole, "${name}");`),
      ].join("\n"),
    }));
  },
};
