/** Tells whether V8's own stack has room to spare. Running out of it inside WebAssembly would kill the VM. */

/** Enough for Ruby to raise and unwind, and for ordinary Crystal or JavaScript code called at that depth. */
const SPARE_BYTES = 192 * 1024;
const SLOT_BYTES = 8;

let filler: undefined[] | undefined;

export function hasStackRoom(): boolean {
  filler ??= Array.from<undefined>({ length: SPARE_BYTES / SLOT_BYTES });
  try {
    // Arguments are pushed on the stack. A builtin takes them, since the optimizer could drop a call to an empty function.
    Reflect.apply(Boolean, undefined, filler);
    return true;
  } catch {
    return false;
  }
}
