/**
 * The image as one file: a header, the repaired module, and the parts of memory that are not zero.
 * Memory is read straight into its place, and a checksum over everything tells a damaged file.
 */
import { STACK_TOP } from "../wasm/constants.js";
import { type Memory, PAGE_SIZE } from "../wasm/memory.js";
import type { Checksum, ReadAt } from "../../host/ruby-assets.js";

/** The header is an array of words: these fields, then the start and size of each run of memory. */
const [HEADER_SUM, CODE_SIZE, CODE_SUM, MEMORY_SIZE, MEMORY_SUM, RUN_COUNT, RUNS] = [0, 1, 2, 3, 4, 5, 6];
const HEADER_SIZE = 1 << 14;
const BLOCK_SIZE = 1 << 13;

function usedRuns(memory: Memory): Uint8Array[] {
  const zeros = Buffer.alloc(BLOCK_SIZE);
  const runs: Uint8Array[] = [];
  let start = STACK_TOP;
  for (let at = start; at <= memory.size; at += BLOCK_SIZE) {
    if (at < memory.size && !zeros.equals(memory.bytes.subarray(at, at + BLOCK_SIZE))) continue;
    if (at > start) runs.push(memory.bytes.subarray(start, at));
    start = at + BLOCK_SIZE;
  }
  return runs;
}

export function encodeImage(code: Buffer, memory: Memory, checksum: Checksum): Buffer {
  const runs = usedRuns(memory);
  const header = new Int32Array(HEADER_SIZE >> 2);
  const memorySum = runs.reduce((sum, run) => checksum.of(run, sum), 1);
  header.set([code.length, checksum.of(code, 1), memory.size, memorySum, runs.length], CODE_SIZE);
  header.set(
    runs.flatMap((run) => [run.byteOffset, run.length]),
    RUNS,
  );
  header[HEADER_SUM] = checksum.of(new Uint8Array(header.buffer, 4), 1);
  return Buffer.concat([new Uint8Array(header.buffer), code, ...runs]);
}

export class ImageFile {
  private readonly header = new Int32Array(HEADER_SIZE >> 2);

  constructor(
    private readonly readAt: ReadAt,
    private readonly checksum: Checksum,
  ) {
    readAt(new Uint8Array(this.header.buffer), 0);
    this.verify(HEADER_SUM, checksum.of(new Uint8Array(this.header.buffer, 4), 1));
  }

  readCode(): Uint8Array<ArrayBuffer> {
    const code = new Uint8Array(this.header[CODE_SIZE]);
    this.readAt(code, HEADER_SIZE);
    this.verify(CODE_SUM, this.checksum.of(code, 1));
    return code;
  }

  fill(memory: Memory): void {
    const { header } = this;
    memory.grow((header[MEMORY_SIZE] - memory.size) / PAGE_SIZE);
    let position = HEADER_SIZE + header[CODE_SIZE];
    let sum = 1;
    for (let field = RUNS; field < RUNS + 2 * header[RUN_COUNT]; field += 2) {
      const run = memory.bytes.subarray(header[field], header[field] + header[field + 1]);
      this.readAt(run, position);
      position += run.length;
      sum = this.checksum.of(run, sum);
    }
    this.verify(MEMORY_SUM, sum);
  }

  private verify(field: number, sum: number): void {
    if (this.header[field] !== sum) throw new Error("the cached image of Ruby is damaged");
  }
}
