/** Finds where a guest is, at any moment: it allocates nothing, and runs no code that the guest could have changed. */
import { OWN_FILE } from "./image/boot.js";
import type { Machine } from "./machine.js";
import { LOW_MEMORY, TYPE } from "./wasm/constants.js";
import { hasType, stringContent } from "./wasm/objects.js";

/** The code of Ruby's core, of its library and of the bridge. */
const NOT_THE_GUESTS = ["<internal:", "/ruby.wasm", OWN_FILE];
const LONGEST_PATH = 1000;

/** The file and line of the innermost frame of the guest's own. The VM must be one that will never run again. */
export function guestLocation(machine: Machine): string | undefined {
  const { c, memory, context, layout } = machine;
  machine.onTick = undefined;
  c.asyncify_stop_rewind();
  let frame = memory.word(context + layout.context.frame);
  for (; (frame = c.rb_vm_get_ruby_level_next_cfp(context, frame)) !== 0; frame += layout.frame.size) {
    memory.setWord(context + layout.context.frame, frame);
    const path = c.rb_source_location(LOW_MEMORY.scratch);
    if (!hasType(memory, path, TYPE.string)) continue;
    const start = stringContent(memory, path);
    const file = memory.bytes.toString("utf8", start, start + Math.min(memory.word(path + layout.string.length), LONGEST_PATH));
    if (!NOT_THE_GUESTS.some((prefix) => file.startsWith(prefix))) return `${file}:${memory.word(LOW_MEMORY.scratch)}`;
  }
  return undefined;
}
