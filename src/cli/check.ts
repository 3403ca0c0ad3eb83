/** `zoisite check`. */
import { CompileFailure } from "../crystal/diagnostic.js";
import type { Diagnostic } from "../crystal/diagnostic.js";
import { fileLoader } from "../crystal/file-loader.js";
import { diagnosticData } from "../crystal/render-diagnostic.js";
import { nodeHost } from "../crystal/runtime/system/host.js";
import { checkProgram } from "../wrap/check.js";
import type { Arguments } from "./arguments.js";
import { flagsOf, readSource } from "./sources.js";

export default function check(given: Arguments): number {
  const format = given.text("format") ?? "text";
  if (format !== "text" && format !== "json") given.refuse(`--format takes text or json, not '${format}'`);
  if (given.operands.length === 0) given.refuse("check needs a Crystal file");
  const script = given.operands.find((file) => file.endsWith(".rb"));
  if (script) given.refuse(`check reads Crystal, and '${script}' is Ruby`);
  const host = nodeHost({});
  const loader = fileLoader(host.cwd);
  const diagnostics: Diagnostic[] = [];
  try {
    // What macros print must not get into the JSON.
    const quiet = format === "json" ? { ...host, stdout: host.stderr } : host;
    const sources = given.operands.map((file) => readSource(loader, file));
    checkProgram({ sources, host: quiet, loader, flags: flagsOf(given) }, { library: given.flag("library") });
  } catch (error) {
    if (format === "text" || !(error instanceof CompileFailure)) throw error;
    diagnostics.push(error.diagnostic);
  } finally {
    host.stdout.flush();
  }
  if (format === "json") host.stdout.write(Buffer.from(`${JSON.stringify(diagnostics.map(diagnosticData))}\n`));
  host.stdout.flush();
  return diagnostics.length > 0 ? 1 : 0;
}
