/** The commands, their options and their help. A command's code is loaded only when it runs. */
import type { Arguments, Option } from "./arguments.js";
import { SANDBOX_FLAGS } from "./sandbox-flags.js";

interface Command {
  usage: string;
  summary: string;
  options: Record<string, Option>;
  examples: string[];
  load(): Promise<{ default(given: Arguments): number | Promise<number> }>;
}

const define: Option = { type: "string", short: "D", multiple: true, value: "FLAG", help: "Set a compile-time flag, for flag?" };
const library: Option = { type: "string", multiple: true, value: "LIB.cr", help: "Load a Crystal library into Ruby" };

export const COMMANDS = new Map(
  Object.entries<Command>({
    run: {
      usage: "FILE [options] [-- ARGS]",
      summary: "Run a Crystal program or a Ruby script",
      options: {
        define,
        with: library,
        include: { type: "string", short: "I", multiple: true, value: "DIR", help: "Add a folder to Ruby's load path" },
        ruby: { type: "boolean", help: "Read FILE as Ruby, whatever its name" },
        watch: { type: "boolean", help: "Run again whenever a file changes" },
        ...SANDBOX_FLAGS,
      },
      examples: ["run app.cr -- input.txt", "run script.rb --with geometry.cr", "run plugin.rb --time-limit 2s", "run - < app.cr"],
      load: () => import("./run.js"),
    },
    eval: {
      usage: "CODE [options] [-- ARGS]",
      summary: "Run a line of Crystal",
      options: { define },
      examples: ["eval 'puts (1..4).sum'"],
      load: () => import("./eval.js"),
    },
    check: {
      usage: "FILE.cr... [options]",
      summary: "Type-check a program and run nothing",
      options: {
        define,
        format: { type: "string", value: "text|json", help: "With json, print the diagnostics on stdout for an editor" },
        library: { type: "boolean", help: "Also check every public method whose parameters all have types" },
      },
      examples: ["check app.cr", "check app.cr --format json", "check geometry.cr --library"],
      load: () => import("./check.js"),
    },
    build: {
      usage: "FILE.cr... [options]",
      summary: "Write a program or a library as one JavaScript module",
      options: {
        define,
        output: { type: "string", short: "o", value: "OUT.mjs", help: "Where to write it; by default the file's name with .mjs" },
        library: { type: "boolean", help: "Export its classes and methods, and write their types beside it" },
      },
      examples: ["build app.cr -o app.mjs", "build dice.cr --library -o dice.mjs"],
      load: () => import("./build.js"),
    },
    spec: {
      usage: "[PATH[:LINE]]... [options]",
      summary: "Run specs, by default those in spec/",
      options: {
        define,
        example: { type: "string", short: "e", value: "TEXT", help: "Run the examples whose description has this text" },
        line: { type: "string", short: "l", value: "LINE", help: "Run the example at this line" },
        tag: { type: "string", multiple: true, value: "TAG", help: "Run the examples with this tag; ~TAG leaves them out" },
        order: { type: "string", value: "MODE", help: "default, random, or a seed" },
        verbose: { type: "boolean", short: "v", help: "Print each example's description" },
        "fail-fast": { type: "boolean", help: "Stop at the first failure" },
        location: { type: "string", multiple: true, value: "FILE:LINE", help: "Run the example at this place" },
        "dry-run": { type: "boolean", help: "List the examples as passing, and run none" },
        "list-tags": { type: "boolean", help: "Count the examples of each tag" },
        profile: { type: "boolean", short: "p", help: "List the slowest examples" },
        tap: { type: "boolean", help: "Print the Test Anything Protocol" },
        color: { type: "boolean", help: "Print colour, even to a pipe" },
        "no-color": { type: "boolean", help: "Print no colour" },
      },
      examples: ["spec", "spec spec/dice_spec.cr:12"],
      load: () => import("./spec.js"),
    },
    serve: {
      usage: "[LIB.cr]... [options]",
      summary: "Serve JSON-RPC lines on standard input and output",
      options: { define, ...SANDBOX_FLAGS },
      examples: ["serve geometry.cr"],
      load: () => import("./serve.js"),
    },
    stubs: {
      usage: "LIB.cr... --rbs|--dts",
      summary: "Print a library's signatures for editors",
      options: {
        define,
        rbs: { type: "boolean", help: "As RBS, for Ruby" },
        dts: { type: "boolean", help: "As TypeScript declarations" },
        module: { type: "boolean", help: "With --dts: only for `import`, without the types of Handles" },
        plain: { type: "boolean", help: "With --dts: for an import that takes records and hashes as plain objects" },
      },
      examples: ["stubs geometry.cr --rbs > sig/geometry.rbs", "stubs geometry.cr --dts --module > geometry.d.cr.ts"],
      load: () => import("./stubs.js"),
    },
    repl: {
      usage: "[LIB.cr]... [options]",
      summary: "Try Ruby, or Crystal, line by line with libraries loaded",
      options: { define, with: library, crystal: { type: "boolean", help: "Read Crystal instead of Ruby" } },
      examples: ["repl geometry.cr", "repl --crystal"],
      load: () => import("./repl.js"),
    },
    install: {
      usage: "[options]",
      summary: "Fill lib/ with the shards that shard.yml names",
      options: {
        update: { type: "boolean", help: "Take the newest releases, whatever shard.lock says" },
        frozen: { type: "boolean", help: "Fail if shard.lock would have to change" },
        "without-development": { type: "boolean", help: "Leave out development_dependencies" },
        production: { type: "boolean", help: "Both of the last two" },
        "run-scripts": { type: "boolean", help: "Run the shards' postinstall scripts" },
      },
      examples: ["install", "install --production"],
      load: () => import("./install.js"),
    },
    init: {
      usage: "[DIR]",
      summary: "Write a small project with a host, a plugin and a spec",
      options: {},
      examples: ["init my_game"],
      load: () => import("./init.js"),
    },
    playground: {
      usage: "[options]",
      summary: "Serve a page that runs Crystal and Ruby in the browser",
      options: { port: { type: "string", value: "PORT", help: "Listen on this port of 127.0.0.1; 0 takes any free one" } },
      examples: ["playground", "playground --port 3000"],
      load: () => import("./playground.js"),
    },
  }),
);

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

const examples = (lines: string[]): string => `Examples:\n${lines.map((line) => `  zoisite ${line}`).join("\n")}`;

export function generalHelp(): string {
  return [
    "zoisite runs Crystal and Ruby together, with nothing installed but Node.",
    "Usage: zoisite COMMAND [options]\n       zoisite FILE  (short for run)",
    `Commands:\n${table([...COMMANDS].map(([name, { summary }]) => [name, summary]))}`,
    examples([...COMMANDS.values()].map((command) => command.examples[0])),
    "`zoisite COMMAND --help` has the options, and `zoisite --version` the version.",
  ].join("\n\n");
}

export function commandHelp(name: string): string {
  const command = COMMANDS.get(name)!;
  const options = Object.entries(command.options).map(([long, { short, value, help }]): [string, string] => [
    `${short ? `-${short}, ` : "    "}--${long}${value ? ` ${value}` : ""}`,
    help,
  ]);
  const optionList = options.length > 0 ? [`Options:\n${table(options)}`] : [];
  return [`${command.summary}.`, `Usage: zoisite ${name} ${command.usage}`, ...optionList, examples(command.examples)].join("\n\n");
}
