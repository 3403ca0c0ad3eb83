/** `zoisite stubs`. */
import { stubsFor } from "../crystal-peer/index.js";
import type { Arguments } from "./arguments.js";
import { openSetting, readCrystal } from "./sources.js";

export default function stubs(given: Arguments): number {
  if (given.flag("rbs") === given.flag("dts")) given.refuse("stubs needs one of --rbs and --dts");
  if (given.operands.length === 0) given.refuse("stubs needs a Crystal file");
  if (given.flag("rbs") && (given.flag("module") || given.flag("plain"))) given.refuse("--module and --plain go with --dts");
  const { host, loader, toolchain, flags } = openSetting(given);
  const sources = readCrystal(given, loader, given.operands);
  // What macros print must not get into the stubs.
  const text = stubsFor({ sources, loader, toolchain, host: { ...host, stdout: host.stderr }, flags }, given.flag("rbs") ? "rbs" : "dts", {
    module: given.flag("module"),
    plain: given.flag("plain"),
  });
  host.stdout.write(Buffer.from(text));
  host.stdout.flush();
  return 0;
}
