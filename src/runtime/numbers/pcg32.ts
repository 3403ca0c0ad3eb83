/** The PCG32 generator (XSH RR), on 32-bit halves so that a step needs no BigInt. */
import type { WideInt } from "../values.js";
import { carryOfProduct } from "./halves.js";

/** The 64-bit state, then the increment, each with its high half first. */
type Generator = Int32Array;

const [MULTIPLIER_HIGH, MULTIPLIER_LOW] = [0x5851f42d, 0x4c957f2d];
const MULTIPLIER = (BigInt(MULTIPLIER_HIGH) << 32n) | BigInt(MULTIPLIER_LOW);

const read = (generator: Generator, at: number): bigint => (BigInt(generator[at]) << 32n) | BigInt(generator[at + 1] >>> 0);

function write(generator: Generator, at: number, value: bigint): void {
  generator[at] = Number(BigInt.asIntN(32, value >> 32n));
  generator[at + 1] = Number(BigInt.asIntN(32, value));
}

export function pcgSeed(generator: Generator, seed: WideInt, stream: WideInt): void {
  const increment = (BigInt(stream) << 1n) | 1n;
  write(generator, 0, (increment + BigInt(seed)) * MULTIPLIER + increment);
  write(generator, 2, increment);
}

/** The next 32 bits, as an Int32, which V8 returns without allocating. */
export function pcgNext(generator: Generator): number {
  const high = generator[0];
  const low = generator[1];
  const productLow = Math.imul(low, MULTIPLIER_LOW);
  const productHigh = (carryOfProduct(low, MULTIPLIER_LOW) + Math.imul(high, MULTIPLIER_LOW) + Math.imul(low, MULTIPLIER_HIGH)) | 0;
  const addend = generator[3];
  const sumLow = (productLow + addend) | 0;
  const carry = ((productLow & addend) | ((productLow | addend) & ~sumLow)) >>> 31;
  generator[0] = (productHigh + generator[2] + carry) | 0;
  generator[1] = sumLow;
  const mixed = ((low ^ ((low >>> 18) | (high << 14))) >>> 27) | ((high ^ (high >>> 18)) << 5);
  const rotation = high >>> 27;
  return (mixed >>> rotation) | (mixed << (32 - rotation));
}

/** Takes `steps` steps at once, or goes back if it is negative. */
export function pcgJump(generator: Generator, steps: WideInt): void {
  let [state, multiplier, increment] = [read(generator, 0), MULTIPLIER, read(generator, 2)];
  for (let left = BigInt.asUintN(64, BigInt(steps)); left > 0n; left >>= 1n) {
    if (left & 1n) state = BigInt.asUintN(64, state * multiplier + increment);
    increment = BigInt.asUintN(64, (multiplier + 1n) * increment);
    multiplier = BigInt.asUintN(64, multiplier * multiplier);
  }
  write(generator, 0, state);
}
