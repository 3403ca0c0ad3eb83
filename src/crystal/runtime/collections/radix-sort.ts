/**
 * Stable sorting of numbers and strings without comparing them.
 *
 * A key is read as a series of 32-bit words. All keys are sorted by their first word, and each run that
 * still ties by the next.
 */
import { bytesOf, type Str } from "../strings.js";

const SHORT_RUN = 40;
const WIDEST_DIGIT = 11;
const SIGN = 1 << 31;

class Sorter {
  /** The index of the key that stands at each place. */
  readonly order: Int32Array;
  /** The word being sorted by, for each place. */
  readonly words: Int32Array;
  private readonly spareOrder: Int32Array;
  private readonly spareWords: Int32Array;
  private readonly counts: Int32Array;

  constructor(size: number) {
    const memory = new Int32Array(4 * size + 2 ** WIDEST_DIGIT);
    [this.order, this.words, this.spareOrder, this.spareWords] = [0, 1, 2, 3].map((part) =>
      memory.subarray(part * size, (part + 1) * size),
    );
    this.counts = memory.subarray(4 * size);
    for (let index = 0; index < size; index++) this.order[index] = index;
  }

  /** Orders the places from `from` up to `to` by their words. */
  sort(from: number, to: number): void {
    if (to - from <= SHORT_RUN) return this.insertionSort(from, to);
    const { words } = this;
    let least = words[from];
    let greatest = least;
    for (let at = from; at < to; at++) {
      least = Math.min(least, words[at]);
      greatest = Math.max(greatest, words[at]);
    }
    const bits = 32 - Math.clz32(greatest - least);
    const passes = Math.ceil(bits / Math.min(WIDEST_DIGIT, 32 - Math.clz32(to - from)));
    const width = Math.ceil(bits / passes);
    for (let pass = 0; pass < passes; pass++) this.distribute(from, to, least, pass * width, (1 << width) - 1);
  }

  /** Where the run of equal words that starts at `from` ends. */
  endOfTie(from: number, limit: number): number {
    let to = from + 1;
    while (to < limit && this.words[to] === this.words[from]) to++;
    return to;
  }

  private distribute(from: number, to: number, least: number, shift: number, mask: number): void {
    const { order, words, spareOrder, spareWords, counts } = this;
    counts.fill(0, 0, mask + 1);
    for (let at = from; at < to; at++) counts[((words[at] - least) >>> shift) & mask]++;
    for (let digit = 0, place = from; digit <= mask; digit++) {
      const count = counts[digit];
      counts[digit] = place;
      place += count;
    }
    for (let at = from; at < to; at++) {
      const place = counts[((words[at] - least) >>> shift) & mask]++;
      spareWords[place] = words[at];
      spareOrder[place] = order[at];
    }
    words.set(spareWords.subarray(from, to), from);
    order.set(spareOrder.subarray(from, to), from);
  }

  private insertionSort(from: number, to: number): void {
    const { order, words } = this;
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
}

const bits = new DataView(new ArrayBuffer(8));

/** The half of a double that starts at byte `offset`, changed so that the halves order as the doubles do. */
function floatWord(value: number, offset: 0 | 4): number {
  bits.setFloat64(0, Math.abs(value));
  const word = bits.getInt32(offset) ^ (offset === 0 ? 0 : SIGN);
  return value < 0 ? ~word : word;
}

function sortFloats(sorter: Sorter, keys: number[]): void {
  const { order, words } = sorter;
  for (let at = 0; at < keys.length; at++) words[at] = floatWord(keys[at], 0);
  sorter.sort(0, keys.length);
  for (let from = 0, to; from < keys.length; from = to) {
    to = sorter.endOfTie(from, keys.length);
    if (to - from === 1) continue;
    for (let at = from; at < to; at++) words[at] = floatWord(keys[order[at]], 4);
    sorter.sort(from, to);
  }
}

/** The indexes of the keys in ascending order; null if one is NaN or a bigint. */
export function orderOfNumbers(keys: (number | bigint)[]): Int32Array | null {
  const sorter = new Sorter(keys.length);
  let allInt32 = true;
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    if (typeof key !== "number" || Number.isNaN(key)) return null;
    if ((key | 0) !== key) allInt32 = false;
    sorter.words[at] = key;
  }
  if (allInt32) sorter.sort(0, keys.length);
  else sortFloats(sorter, keys as number[]);
  return sorter.order;
}

/** Four bytes from `offset`, with zeros past the end. */
function stringWordAt(bytes: string, offset: number): number {
  let word = 0;
  for (let at = offset; at < offset + 4; at++) word = (word << 8) | (at < bytes.length ? bytes.charCodeAt(at) : 0);
  return word ^ SIGN;
}

/** The indexes of the keys in ascending order. */
export function orderOfStrings(keys: Str[]): Int32Array {
  const sorter = new Sorter(keys.length);
  const { order, words } = sorter;
  const ties = [{ from: 0, to: keys.length, offset: 0 }];
  for (let tie = ties.pop(); tie; tie = ties.pop()) {
    const { from, to, offset } = tie;
    let longest = 0;
    for (let at = from; at < to; at++) {
      const bytes = bytesOf(keys[order[at]]);
      longest = Math.max(longest, bytes.length);
      words[at] = stringWordAt(bytes, offset);
    }
    // Keys that tie to their ends differ at most in trailing NULs.
    const ended = longest <= offset;
    if (ended) for (let at = from; at < to; at++) words[at] = bytesOf(keys[order[at]]).length;
    sorter.sort(from, to);
    for (let start = from, end; !ended && start < to; start = end) {
      end = sorter.endOfTie(start, to);
      if (end - start > 1) ties.push({ from: start, to: end, offset: offset + 4 });
    }
  }
  return order;
}
