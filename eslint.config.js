import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Imports point one way. Each layer is listed with the ones above it, which it must not reach. */
const PROGRAMS = ["cli", "builder", "built", "browser", "playground"];
const TOP = [...PROGRAMS, "node", "bridge"];
const PEERS = [...TOP, "guests", "sandbox", "ruby-vm", "crystal-peer"];
const ABOVE = {
  "src/source": [...PEERS, "exchange", "crystal", "program", "runtime", "host", "image"],
  "src/image": [...PEERS, "exchange", "crystal", "program", "runtime", "host"],
  "src/host": [...PEERS, "exchange", "crystal", "program", "runtime"],
  "src/runtime": [...PEERS, "exchange", "crystal", "program"],
  "src/program": [...PEERS, "exchange", "crystal"],
  "src/crystal": [...PEERS, "exchange", "program"],
  "src/exchange": [...PEERS, "crystal"],
  "src/crystal-peer": [...TOP, "guests", "sandbox", "ruby-vm", "crystal"],
  "src/ruby-vm": [...TOP, "guests", "sandbox", "crystal-peer", "crystal"],
  "src/sandbox": [...TOP, "guests"],
  "src/guests": TOP,
  bridge: [...PROGRAMS, "node"],
  "src/node": PROGRAMS,
  "src/browser": ["cli", "builder", "built", "playground"],
  "src/playground": ["cli", "builder", "built"],
};

/** All the code that may use Node. The rest runs in a browser too. */
const NODE_ONLY = {
  "the Node host, and the two doors to it": ["src/host/node/**", "src/host/{system,ruby}.ts"],
  "the command line": ["src/cli/**"],
  "`zoisite build`, and how its modules start": ["src/builder/**", "src/built/**"],
  "the protocol on standard input and output": ["bridge/**"],
  "how a Bridge opens on Node": ["src/node/bridge.ts"],
  "the module hooks and the bundler plugin": ["src/node/modules/**"],
  "a confined process and its watchdog": [
    "src/sandbox/{confined-process,node-process,run,surroundings,stream-files,memory-meter,watch*}.ts",
    "src/node/{sandbox,sandbox-options}.ts",
  ],
};

// A selector's regex cannot hold a slash.
const NOT_PORTABLE = {
  regex: "^node:|(^|\\x2f)host\\x2fnode\\x2f",
  message: "Only the Node host may use Node: go through the Host, or host/system.ts.",
};

const forbidding = (patterns) => ({
  "no-restricted-imports": ["error", { patterns }],
  "no-restricted-syntax": [
    "error",
    ...patterns.map(({ regex, message }) => ({ selector: `ImportExpression[source.value=/${regex}/]`, message })),
  ],
});

const layers = Object.entries(ABOVE).flatMap(([layer, above]) => {
  const files = [`${layer}/**/*.ts`];
  const upward = {
    regex: `^(\\.\\.\\x2f)+(src\\x2f)?(${above.join("|")})\\x2f`,
    message: `${layer} may not import from a layer above it.`,
  };
  const nodeGlobals = ["process", "setImmediate", "require", "__filename"].map((name) => ({ name, message: NOT_PORTABLE.message }));
  return [
    { files, rules: forbidding([upward]) },
    {
      files,
      ignores: Object.values(NODE_ONLY).flat(),
      rules: { ...forbidding([upward, NOT_PORTABLE]), "no-restricted-globals": ["error", ...nodeGlobals] },
    },
  ];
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
