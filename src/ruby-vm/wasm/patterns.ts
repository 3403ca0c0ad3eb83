/** Finds runs of instructions in a function. */
import { ByteReader, type Code, instructionsOf } from "./binary.js";

/** The first bytes of each instruction, so an opcode alone stands for any operand. */
export type Pattern = Code[];

export const ANY: Code = [];
export const ANY_INT: Code = [0x41];
export const ANY_LOCAL: Code = [0x20];
export const SET_ANY_LOCAL: Code = [0x21];
export const TEE_ANY_LOCAL: Code = [0x22];

export const patternOf = (code: Code): Pattern => instructionsOf(Buffer.from(code)).map((instruction) => [...instruction]);

export function matches(code: Uint8Array[], at: number, pattern: Pattern): boolean {
  return pattern.every((start, offset) => at + offset < code.length && start.every((byte, index) => code[at + offset][index] === byte));
}

export const findAll = (code: Uint8Array[], pattern: Pattern): number[] => [...code.keys()].filter((at) => matches(code, at, pattern));

/** The number of an instruction that has one. */
export function operandOf(instruction: Uint8Array): number {
  const reader = new ByteReader(Buffer.from(instruction), 1);
  return instruction[0] === ANY_INT[0] ? reader.signedNumber() : reader.number();
}
