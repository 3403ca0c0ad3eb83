/** `zoisite eval`. */
import { fileLoader } from "../crystal/file-loader.js";
import { nodeHost } from "../crystal/runtime/system/host.js";
import { Source } from "../crystal/source.js";
import type { Arguments } from "./arguments.js";
import { runCrystal } from "./crystal-program.js";
import { STANDARD_INPUT, flagsOf, readSource } from "./sources.js";

export default function evaluate(given: Arguments): Promise<number> {
  const code = given.operands.length > 0 ? given.operands.join(" ") : given.refuse("eval needs some Crystal code");
  const host = nodeHost({ argv: given.passed });
  const loader = fileLoader(host.cwd);
  return runCrystal([code === STANDARD_INPUT ? readSource(loader, code) : new Source("eval", code)], {
    host,
    loader,
    flags: flagsOf(given),
  });
}
