/** The top-level functions of the macro language. */
import { fail } from "../../../source/diagnostic.js";
import { Source } from "../../../source/source.js";
import { parseType, toSource } from "../../syntax/index.js";
import { systemFlags } from "../../system-flags.js";
import { unlessInvalid } from "../../types/declare/type-expressions.js";
import { SkipFile } from "../../types/model/macro-expander.js";
import { takes } from "../invocation.js";
import type { Invocation, Methods } from "../invocation.js";
import { idText, string } from "../values.js";
import type { Result } from "../values.js";
import { commandOutput } from "./commands.js";
import { messageOf, warn } from "./common.js";
import { embedTemplate } from "./ecr.js";
import { runAtCompileTime } from "./run.js";
import { compareVersions } from "./versions.js";

const ANY: [number, number] = [0, Infinity];

function print(call: Invocation, text: string): undefined {
  call.interpreter.context.program.options.print(text);
  return undefined;
}

const line = (text: string): string => (text.endsWith("\n") ? text : `${text}\n`);
const printed = (call: Invocation): string[] => call.args.map((arg) => (arg.kind === "StringLiteral" ? arg.value : toSource(arg)));
const inspect = takes<undefined>(ANY, (_, call) => print(call, call.args.map((arg) => `${toSource(arg)}\n`).join("")));

const inspectWithCode = takes<undefined>(ANY, (_, call) => {
  const labels = call.node.args.map((arg) => toSource(arg));
  const width = Math.max(0, ...labels.map(({ length }) => length));
  return print(call, call.args.map((arg, index) => `${(labels[index] ?? "").padEnd(width)} # => ${toSource(arg)}\n`).join(""));
});

/** True for `-D name`, and the value for `-D name=value`. The last one given counts. */
const flag = takes<undefined>(1, (_, call) => {
  const name = idText(call.args[0]);
  const { loader, flags } = call.interpreter.context.program.options;
  const found = [...systemFlags(loader.platform), ...flags].findLast((each) => each === name || each.startsWith(`${name}=`));
  return found === undefined || found === name ? found === name : string(found.slice(name.length + 1));
});

export function readFile(call: Invocation): string | undefined {
  call.interpreter.sawUserText = true;
  return call.interpreter.context.program.options.loader.read(idText(call.args[0]));
}

const command = takes<undefined>([1, Infinity], (_, call) => commandOutput(call));

function parseTypeName(_: undefined, call: Invocation): Result {
  const [written] = call.args;
  if (written.kind !== "StringLiteral") call.fail(`argument to parse_type must be a StringLiteral, not ${written.kind}`);
  if (written.value.trim() === "") call.fail("argument to parse_type cannot be an empty value");
  const source = new Source(call.node.source.path, written.value, false, { macroName: "parse_type", call: call.node });
  return unlessInvalid(() => parseType(source)) ?? call.fail(`Invalid type name: ${toSource(written)}`);
}

export const FUNCTIONS: Methods<undefined> = {
  "flag?": flag,
  "host_flag?": flag,
  env: takes(1, (_, call) => {
    call.interpreter.sawUserText = true;
    const value = call.interpreter.context.program.options.loader.env(idText(call.args[0]));
    return value === undefined ? null : string(value);
  }),
  puts: takes(ANY, (_, call) => print(call, printed(call).map(line).join("") || "\n")),
  print: takes(ANY, (_, call) => print(call, printed(call).join(""))),
  p: inspect,
  pp: inspect,
  "p!": inspectWithCode,
  "pp!": inspectWithCode,
  debug: takes([0, 1], (_, call) => print(call, line(call.interpreter.output.text)), { named: "format" }),
  raise: takes(ANY, (_, call) => fail(call.interpreter.caller ?? call.node, messageOf(call))),
  warning: takes(ANY, (_, call) => warn(call, call.node)),
  "file_exists?": takes(
    1,
    (_, call) => readFile(call) !== undefined || call.interpreter.context.program.options.loader.list(idText(call.args[0])) !== undefined,
  ),
  read_file: takes(1, (_, call) =>
    string(readFile(call) ?? call.fail(`Error opening file with mode 'r': '${idText(call.args[0])}': No such file or directory`)),
  ),
  "read_file?": takes(1, (_, call) => {
    const text = readFile(call);
    return text === undefined ? null : string(text);
  }),
  compare_versions: takes(2, (_, call) => compareVersions(call)),
  parse_type: takes(1, parseTypeName),
  skip_file: () => {
    throw new SkipFile();
  },
  run: takes([1, Infinity], (_, call) => runAtCompileTime(call)),
  system: command,
  "`": command,
};

/** Functions that only macros in library files can call: they do the work for which Crystal's library uses `run`. */
export const LIBRARY_FUNCTIONS: Methods<undefined> = { embed_template: takes(2, (_, call) => embedTemplate(call)) };
