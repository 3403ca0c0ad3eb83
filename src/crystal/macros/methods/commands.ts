/** `system` and backticks in a macro. */
import { path } from "../../../host/system.js";
import type { Invocation } from "../invocation.js";
import { idText, macroId } from "../values.js";
import type { Result } from "../values.js";

/** How nearly every shard finds its own version. The folder may be quoted either way, or be left out. */
const SHARDS_VERSION = /^\s*shards\s+version(?:\s+(?:"([^"$`]*)"|'([^']*)'|([^"'|&;<>$`-][^"'|&;<>$`]*?)))?(?:\s+2>\s*\/dev\/null)?\s*$/;
const VERSION_FIELD = /^["']?version["']?[ \t]*:[ \t]*["']?([^\s"'#]+)/m;

/** The version in the nearest `shard.yml` at or above the folder, as the `shards` tool prints it. */
function shardVersion(start: string, call: Invocation): string {
  const { loader } = call.interpreter.context.program.options;
  for (let folder = path.resolve(loader.cwd, start); ; folder = path.dirname(folder)) {
    const file = path.join(folder, "shard.yml");
    const text = loader.read(file);
    if (text !== undefined) return `${VERSION_FIELD.exec(text)?.[1] ?? call.fail(`${file} has no version`)}\n`;
    if (folder === path.dirname(folder)) call.fail(`error executing command: shards version: no shard.yml in or above '${start}'`);
  }
}

export function commandOutput(call: Invocation): Result {
  const { loader } = call.interpreter.context.program.options;
  const command = call.args.map(idText).join(" ");
  call.interpreter.sawUserText = true;
  const asksVersion = SHARDS_VERSION.exec(command);
  if (asksVersion) return macroId(shardVersion(asksVersion[1] ?? asksVersion[2] ?? asksVersion[3] ?? ".", call));
  if (!loader.runCommand) {
    const name = call.node.name === "`" ? "a command in backticks" : `'${call.node.name}'`;
    const hint = "Use `run` with a Crystal program, or generate a file first and use `read_file`.";
    call.fail(`${name} is not supported in macros here: a sandbox starts no processes`, hint);
  }
  const { failure, stdout, stderr } = loader.runCommand(command);
  if (failure) call.fail(`error executing command: ${command}, ${failure}\n\n${stdout}${stderr}`.trimEnd());
  return macroId(stdout);
}
