/**
 * Makes every loop of the module burn fuel, and call a hook when there is none left. Whatever takes long in Ruby
 * loops, be it the interpreter, a regex or a huge power, so the hook can watch the clock without a second thread.
 */
import { type Code, join, MEMORY_COPY, MEMORY_FILL, op, PREFIX, skipInstruction, splitFunction } from "./binary.js";
import { LOW_MEMORY } from "./constants.js";

const [LOOP, LESS_SIGNED, SHIFT_RIGHT] = [0x03, 0x48, 0x76];
/** Copying 2 to the power of this many bytes counts as one turn of a loop. */
const COPY_SHIFT = 6;

const FUEL = op.load(op.int(LOW_MEMORY.fuel));
const burn = (amount: Code): Code => op.store(op.int(LOW_MEMORY.fuel), op.subtract(FUEL, amount));

/** A function that burns the fuel for a copy of so many bytes, and gives the number back. */
export const BURN_FOR_COPY = join([[0], burn([...op.local(0), ...op.int(COPY_SHIFT), SHIFT_RIGHT]), op.local(0), op.end]);

/** Gives the edit for a function's code. `burnForCopy` is the index that BURN_FOR_COPY will have. */
export function fuelEdit(outOfFuel: Code, burnForCopy: number): (code: Buffer) => Buffer {
  const afterLoop = join([burn(op.int(1)), op.when([...FUEL, ...op.int(0), LESS_SIGNED], outOfFuel)]);
  const beforeCopy = join([op.call(burnForCopy)]);
  return (code) => {
    const parts: Uint8Array[] = [];
    let copied = 0;
    for (let at = splitFunction(code).locals.length; at < code.length;) {
      const opcode = code[at];
      const isCopy = opcode === PREFIX && (code[at + 1] === MEMORY_COPY || code[at + 1] === MEMORY_FILL);
      if (isCopy) parts.push(code.subarray(copied, (copied = at)), beforeCopy);
      at = skipInstruction(code, at);
      if (opcode === LOOP) parts.push(code.subarray(copied, (copied = at)), afterLoop);
    }
    return join([...parts, code.subarray(copied)]);
  };
}
