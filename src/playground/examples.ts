/** The menu of examples. The page opens with the first. */
import type { Program } from "./messages.js";

/** The build puts in the files of `examples/`. */
declare const EXAMPLE_TEXTS: Record<string, string | undefined>;

const TITLES = {
  plugin: "A host and its plugin",
  rb_ref: "RbRef: holding Ruby objects",
  blocks: "Blocks, both ways",
  interface: "An interface implemented in Ruby",
  short_blocks: "Short blocks",
  fibers: "Fibers and channels",
};

export const EXAMPLES = new Map<string, Program>(
  Object.entries(TITLES).map(([name, title]) => [
    title,
    { crystal: EXAMPLE_TEXTS[`${name}.cr`]!, ruby: EXAMPLE_TEXTS[`${name}.rb`] ?? "" },
  ]),
);
