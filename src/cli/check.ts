/** `zoisite check`. */
import { CompileFailure } from "../source/diagnostic.js";
import type { Diagnostic } from "../source/diagnostic.js";
import { diagnosticData } from "../source/render-diagnostic.js";
import { checkProgram } from "../crystal-peer/check.js";
import type { Arguments } from "./arguments.js";
import { print } from "./report.js";
import { openSetting, readCrystal } from "./sources.js";

export default function check(given: Arguments): number {
  const format = given.text("format") ?? "text";
  if (format !== "text" && format !== "json") given.refuse(`--format takes text or json, not '${format}'`);
  if (given.operands.length === 0) given.refuse("check needs a Crystal file");
  const { host, loader, toolchain, flags } = openSetting(given);
  const diagnostics: Diagnostic[] = [];
  try {
    // What macros print must not get into the JSON.
    const quiet = format === "json" ? { ...host, stdout: host.stderr } : host;
    const sources = readCrystal(given, loader, given.operands);
    checkProgram({ sources, host: quiet, loader, toolchain, flags }, { library: given.flag("library") });
  } catch (error) {
    if (format === "text" || !(error instanceof CompileFailure)) throw error;
    diagnostics.push(error.diagnostic);
  } finally {
    host.stdout.flush();
  }
  if (format === "json") print(JSON.stringify(diagnostics.map(diagnosticData)));
  return diagnostics.length > 0 ? 1 : 0;
}
