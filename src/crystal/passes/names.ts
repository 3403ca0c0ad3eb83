/** The passes by name, and the choice of which to run. */
import { fail } from "../../source/diagnostic.js";

export const PASS_NAMES = [
  "dropped-traces",
  "inlining",
  "propagation",
  "constructors",
  "moves",
  "optionals",
  "splitting",
  "dead-code",
  "recursion",
  "element-stores",
  "wide-products",
  "halves",
  "hoisting",
  "dispatch",
  "local-raises",
  "proc-calls",
  "number-loops",
] as const;

export type PassName = (typeof PASS_NAMES)[number];

const FLAG = "zoisite_passes=";

/** The flag's value is `all`, `none`, the passes to run, or those to leave out with a minus before each: `-inlining,-halves`. */
export function passesIn(flags: Iterable<string>): ReadonlySet<PassName> {
  const choice = [...flags].findLast((flag) => flag.startsWith(FLAG))?.slice(FLAG.length) ?? "all";
  const words = choice.split(",").map((word) => word.trim());
  const chosen = new Set<PassName>(words[0] === "" || words[0].startsWith("-") ? PASS_NAMES : []);
  for (const word of words) {
    const name = PASS_NAMES.find((each) => each === word || `-${each}` === word);
    if (name === word) chosen.add(name);
    else if (name) chosen.delete(name);
    else if (word === "all") for (const each of PASS_NAMES) chosen.add(each);
    else if (word !== "none" && word !== "")
      fail(undefined, `there is no pass '${word}'`, `The passes are ${PASS_NAMES.join(", ")}; 'all' and 'none' choose them together.`);
  }
  return chosen;
}
