/**
 * Stable sorting of numbers and strings without comparing them.
 *
 * A key is read as a series of 32-bit words. All keys are sorted by their first word, and each run that still ties
 * by the next. Each long loop ends its function: V8 optimizes a running loop, and gives up at code that has not yet run.
 */
import { bytesOf, type Str } from "../strings.js";

const SHORT_RUN = 40;
const WIDEST_DIGIT = 11;
const SIGN = 1 << 31;

/** For each place, the index of the key that stands there and the word that it is being sorted by. */
interface Places {
  order: Int32Array;
  words: Int32Array;
}

const counts = new Int32Array(2 ** WIDEST_DIGIT);

/** The bits in which some word differs from the first. */
function differingBits(words: Int32Array, from: number, to: number): number {
  let bits = 0;
  for (let at = from; at < to; at++) bits |= words[at] ^ words[from];
  return bits;
}

function countDigits(words: Int32Array, from: number, to: number, shift: number, mask: number): void {
  counts.fill(0, 0, mask + 1);
  for (let at = from; at < to; at++) counts[((words[at] ^ SIGN) >> shift) & mask]++;
}

function turnCountsToPlaces(from: number, mask: number): void {
  for (let digit = 0, place = from; digit <= mask; digit++) {
    const count = counts[digit];
    counts[digit] = place;
    place += count;
  }
}

function distribute({ order, words }: Places, target: Places, from: number, to: number, shift: number, mask: number): void {
  for (let at = from; at < to; at++) {
    const place = counts[((words[at] ^ SIGN) >> shift) & mask]++;
    target.words[place] = words[at];
    target.order[place] = order[at];
  }
}

function insertionSort({ order, words }: Places, from: number, to: number): void {
  for (let at = from + 1; at < to; at++) {
    const word = words[at];
    const index = order[at];
    let place = at;
    for (; place > from && words[place - 1] > word; place--) {
      words[place] = words[place - 1];
      order[place] = order[place - 1];
    }
    words[place] = word;
    order[place] = index;
  }
}

function numberInOrder(order: Int32Array): void {
  for (let index = 0; index < order.length; index++) order[index] = index;
}

class Sorter {
  readonly places: Places;
  private readonly spare: Places;

  constructor(size: number) {
    const memory = new Int32Array(4 * size);
    const part = (index: number): Int32Array => memory.subarray(index * size, (index + 1) * size);
    this.places = { order: part(0), words: part(1) };
    this.spare = { order: part(2), words: part(3) };
    numberInOrder(this.places.order);
  }

  /** Orders the places from `from` up to `to` by their words. */
  sort(from: number, to: number): void {
    if (to - from <= SHORT_RUN) return insertionSort(this.places, from, to);
    const bits = 32 - Math.clz32(differingBits(this.places.words, from, to));
    const width = Math.ceil(bits / Math.ceil(bits / Math.min(WIDEST_DIGIT, 32 - Math.clz32(to - from))));
    let [source, target] = [this.places, this.spare];
    for (let shift = 0; shift < bits; shift += width) {
      const mask = (1 << Math.min(width, bits - shift)) - 1;
      countDigits(source.words, from, to, shift, mask);
      turnCountsToPlaces(from, mask);
      distribute(source, target, from, to, shift, mask);
      [source, target] = [target, source];
    }
    if (source === this.places) return;
    this.places.words.set(source.words.subarray(from, to), from);
    this.places.order.set(source.order.subarray(from, to), from);
  }

  /** Adds the start and the end of each run of equal words to `ties`. */
  findTies(from: number, to: number, ties: number[]): void {
    const { words } = this.places;
    for (let start = from, end = from; start < to; start = end) {
      while (end < to && words[end] === words[start]) end++;
      if (end - start > 1) ties.push(start, end);
    }
  }
}

const doubleBits = new DataView(new ArrayBuffer(8));

/** Reads the half of each double that starts at byte `offset`, changed so that the halves order as the doubles do. */
function readFloats({ order, words }: Places, keys: number[], from: number, to: number, offset: 0 | 4): void {
  for (let at = from; at < to; at++) {
    const key = keys[order[at]];
    doubleBits.setFloat64(0, Math.abs(key));
    words[at] = doubleBits.getInt32(offset) ^ (offset === 0 ? 0 : SIGN) ^ (key < 0 ? -1 : 0);
  }
}

/** False if a key is no Int32. */
function readIntegers({ words }: Places, keys: unknown[]): boolean {
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    if (typeof key !== "number" || (key | 0) !== key) return false;
    words[at] = key;
  }
  return true;
}

/** The indexes of the keys in ascending order; null if one is NaN or a bigint. */
export function orderOfNumbers(keys: number[]): Int32Array | null {
  const sorter = new Sorter(keys.length);
  const ties: number[] = [];
  if (readIntegers(sorter.places, keys)) sorter.sort(0, keys.length);
  else {
    if (keys.some((key) => typeof key !== "number" || Number.isNaN(key))) return null;
    readFloats(sorter.places, keys, 0, keys.length, 0);
    sorter.sort(0, keys.length);
    sorter.findTies(0, keys.length, ties);
  }
  for (let tie = 0; tie < ties.length; tie += 2) {
    readFloats(sorter.places, keys, ties[tie], ties[tie + 1], 4);
    sorter.sort(ties[tie], ties[tie + 1]);
  }
  return sorter.places.order;
}

/** Reads four bytes of each string from `offset`, with zeros past its end. Gives the greatest length, or NaN if one ends here in a NUL. */
function readStrings({ order, words }: Places, keys: Str[], from: number, to: number, offset: number): number {
  let longest = 0;
  for (let at = from; at < to; at++) {
    const bytes = bytesOf(keys[order[at]]);
    const end = Math.min(bytes.length, offset + 4);
    let word = 0;
    for (let index = offset; index < end; index++) word = (word << 8) | bytes.charCodeAt(index);
    if (end > offset && end === bytes.length && (word & 0xff) === 0) return NaN;
    words[at] = (word << (8 * (offset + 4 - end))) ^ SIGN;
    longest = Math.max(longest, bytes.length);
  }
  return longest;
}

/** The indexes of the keys in ascending order; null if a NUL cannot be told from a key's end. */
export function orderOfStrings(keys: Str[]): Int32Array | null {
  const sorter = new Sorter(keys.length);
  for (let ties = [0, keys.length], offset = 0; ties.length > 0; offset += 4) {
    const remaining: number[] = [];
    for (let tie = 0; tie < ties.length; tie += 2) {
      const from = ties[tie];
      const to = ties[tie + 1];
      const longest = readStrings(sorter.places, keys, from, to, offset);
      if (Number.isNaN(longest)) return null;
      sorter.sort(from, to);
      if (longest > offset + 4) sorter.findTies(from, to, remaining);
    }
    ties = remaining;
  }
  return sorter.places.order;
}
