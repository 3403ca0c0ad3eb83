import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Imports point one way. Each layer is listed with the ones above it, which it must not reach. */
const TOP = ["cli", "node", "bridge"];
const ABOVE = {
  "src/crystal": [...TOP, "sandbox", "ruby-vm", "crystal-peer", "exchange"],
  "src/exchange": [...TOP, "sandbox", "ruby-vm", "crystal-peer"],
  "src/crystal-peer": [...TOP, "sandbox", "ruby-vm"],
  "src/ruby-vm": [...TOP, "sandbox", "crystal-peer"],
  "src/sandbox": [...TOP, "guests"],
  "src/guests": TOP,
  bridge: ["cli", "node"],
  "src/node": ["cli"],
};

const layers = Object.entries(ABOVE).map(([layer, above]) => {
  // A selector's regex cannot hold a slash.
  const regex = `^(\\.\\.\\x2f)+(src\\x2f)?(${above.join("|")})\\x2f`;
  const message = `${layer} may not import from a layer above it.`;
  return {
    files: [`${layer}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
      "no-restricted-syntax": ["error", { selector: `ImportExpression[source.value=/${regex}/]`, message }],
    },
  };
});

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
