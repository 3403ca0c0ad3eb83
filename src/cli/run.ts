/** `zoisite run`. */
import path from "node:path";
import { fileLoader } from "../crystal/file-loader.js";
import { nodeHost } from "../crystal/runtime/system/host.js";
import { policyFromFlags } from "../sandbox/flags.js";
import type { SandboxFlags } from "../sandbox/flags.js";
import type { Surroundings } from "../sandbox/surroundings.js";
import type { Arguments } from "./arguments.js";
import { runCrystal } from "./crystal-program.js";
import { STANDARD_INPUT, flagsOf, readSource, requireFile } from "./sources.js";

type Setting = Pick<Surroundings, "host" | "loader" | "hostLoader" | "hostFiles">;

const isRuby = (given: Arguments, file: string): boolean =>
  given.flag("ruby") || file.endsWith(".rb") || (file === STANDARD_INPUT && given.list("with").length > 0);

export default async function run(given: Arguments): Promise<number> {
  const [file = given.refuse("run needs a file"), ...extra] = given.operands;
  const rubyOnly = ["with", "include"].find((option) => given.list(option).length > 0);
  if (rubyOnly && !isRuby(given, file))
    given.refuse(`--${rubyOnly} is for Ruby scripts; a Crystal program loads other files with \`require\``);
  if (given.flag("watch"))
    return file === STANDARD_INPUT
      ? given.refuse("--watch needs a file")
      : (await import("./watch.js")).watch([file, ...given.list("with")]);
  const options = { argv: [...extra, ...given.passed], programName: file };
  const policy = policyFromFlags(given.values as SandboxFlags, (message) => given.refuse(message));
  if (policy) return (await import("../sandbox/run.js")).runSandboxed(policy, options, (setting) => runFile(given, file, setting));
  const host = nodeHost(options);
  const loader = fileLoader(host.cwd);
  return runFile(given, file, { host, loader, hostLoader: loader, hostFiles: host.files });
}

async function runFile(given: Arguments, file: string, { host, loader, hostLoader, hostFiles }: Setting): Promise<number> {
  const flags = flagsOf(given);
  if (!isRuby(given, file)) return runCrystal([readSource(hostLoader, file)], { host, loader, flags });
  const [{ runRubyScript }, { openInterpreter }] = await Promise.all([import("../wrap/index.js"), import("../sandbox/interpreter.js")]);
  if (file !== STANDARD_INPUT) requireFile(file);
  return runRubyScript({
    host,
    loader,
    flags,
    path: file,
    text: file === STANDARD_INPUT ? readSource(hostLoader, file).text : undefined,
    files: hostFiles,
    libraries: given.list("with").map((library) => readSource(hostLoader, library)),
    interpreters: openInterpreter,
    loadPaths: given.list("include").map((folder) => path.resolve(folder)),
  });
}
