import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Imports point one way. Each layer is listed with the ones above it, which it must not reach. */
const TOP = ["cli", "node", "bridge"];
const ABOVE = {
  crystal: [...TOP, "sandbox", "ruby-vm", "wrap", "exchange"],
  exchange: [...TOP, "sandbox", "ruby-vm", "wrap"],
  wrap: [...TOP, "sandbox", "ruby-vm"],
  "ruby-vm": [...TOP, "sandbox", "wrap"],
  sandbox: TOP,
};

const layers = Object.entries(ABOVE).map(([layer, above]) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [{ regex: `^(\\.\\./)+(${above.join("|")})/`, message: `src/${layer} may not import from a layer above it.` }] },
    ],
  },
}));

export default tseslint.config(
  { ignores: ["dist", ".tap"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      // Text is handled as bytes here, so control characters in patterns are meant.
      "no-control-regex": "off",
    },
  },
  layers,
);
