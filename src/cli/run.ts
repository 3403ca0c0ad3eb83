/** `zoisite run`. */
import path from "node:path";
import type { Surroundings } from "../sandbox/surroundings.js";
import type { Arguments } from "./arguments.js";
import { runCrystal } from "./crystal-program.js";
import { policyFromFlags } from "./sandbox-flags.js";
import { STANDARD_INPUT, flagsOf, isRubyFile, openSetting, readCrystal, readSource, requireFile, statusOf } from "./sources.js";

export default async function run(given: Arguments): Promise<number> {
  const [file, argv] = given.program("a file");
  const rubyOnly = ["with", "include"].find((option) => given.list(option).length > 0);
  if (rubyOnly && /\.cr$/i.test(file) && !given.flag("ruby"))
    given.refuse(`--${rubyOnly} is for Ruby scripts; a Crystal program loads other files with \`require\``);
  const policy = policyFromFlags(given);
  if (given.flag("watch")) {
    if (file === STANDARD_INPUT) given.refuse("--watch needs a file");
    return (await import("./watch.js")).watch([file, ...given.list("with")]);
  }
  const runFile = given.flag("ruby") || rubyOnly || isRubyFile(file) ? runScript : runProgram;
  const options = { argv, programName: file };
  if (policy) return (await import("../sandbox/run.js")).runSandboxed(policy, options, (confined) => runFile(given, file, confined));
  const { host, loader, toolchain } = openSetting(given, options);
  return runFile(given, file, { host, loader, toolchain, hostLoader: loader, hostFiles: host.files, hostFolder: host.cwd });
}

function runProgram(given: Arguments, file: string, { host, loader, toolchain, hostLoader }: Surroundings): Promise<number> {
  return runCrystal([readSource(hostLoader, file)], { host, loader, toolchain, flags: flagsOf(given) });
}

async function runScript(
  given: Arguments,
  file: string,
  { host, loader, toolchain, hostLoader, hostFiles }: Surroundings,
): Promise<number> {
  const [{ runRubyScript }, { openInterpreter }] = await Promise.all([
    import("../crystal-peer/index.js"),
    import("../sandbox/interpreter.js"),
  ]);
  if (file !== STANDARD_INPUT) requireFile(file);
  const isStream = file === STANDARD_INPUT || !statusOf(file)?.isFile();
  return runRubyScript({
    host,
    loader,
    toolchain,
    flags: flagsOf(given),
    path: file,
    text: isStream ? readSource(hostLoader, file).text : undefined,
    files: hostFiles,
    libraries: readCrystal(given, hostLoader, given.list("with"), "--with"),
    interpreters: openInterpreter,
    loadPaths: given.list("include").map((folder) => path.resolve(folder)),
  });
}
