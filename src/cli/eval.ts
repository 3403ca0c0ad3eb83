/** `zoisite eval`. */
import { Source } from "../source/source.js";
import type { Arguments } from "./arguments.js";
import { runCrystal } from "./crystal-program.js";
import { STANDARD_INPUT, openSetting, readSource } from "./sources.js";

export default function evaluate(given: Arguments): Promise<number> {
  // Code that the shell has split at its spaces is one line again.
  const [code, argv] = given.operands.length > 1 ? [given.operands.join(" "), given.passed] : given.program("some Crystal code");
  const setting = openSetting(given, { argv });
  return runCrystal([code === STANDARD_INPUT ? readSource(setting.loader, code) : new Source("eval", code)], setting);
}
