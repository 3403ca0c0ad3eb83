/**
 * An image as a file: a checksum, the count and the lengths of its parts, and the parts. The first part is the key. Then each
 * step has its question and the rest as JSON, and for each script its source, its sites and V8's code.
 */
import { isAscii } from "node:buffer";
import type * as Zlib from "node:zlib";
import { checksum } from "../../image/checksum.js";
import type { Script, SiteTable, Step } from "../../image/format.js";
import { requireBuiltin } from "./require.js";

const WORD = 4;
const NO_CODE = Buffer.alloc(0);
/** Node's CRC is several times faster than ours, which repays loading it only for a long file. Node has had it since 20.15. */
const SHORTEST_FOR_CRC = 1 << 20;

function sumOf(file: Buffer): number {
  const bytes = file.subarray(WORD);
  const crc32 = bytes.length < SHORTEST_FOR_CRC ? undefined : (requireBuiltin("node:zlib") as Partial<typeof Zlib>).crc32;
  return crc32 ? crc32(bytes) | 0 : checksum(bytes);
}

/** The parts of each step but its code. A step never changes, so it is encoded once however often its image is saved. */
const encoded = new WeakMap<Step, Buffer[]>();

function partsOf({ question, ...step }: Step): Buffer[] {
  const { scripts = [] } = step.additions;
  const additions = { ...step.additions, scripts: scripts.map(({ id, imports, functions }) => ({ id, imports, functions })) };
  const texts = scripts.flatMap((script) => [script.source, JSON.stringify(script.sites())]);
  return [question, JSON.stringify({ ...step, additions }), ...texts].map((text) => Buffer.from(text));
}

export function encodeImage(key: Buffer, steps: readonly Step[], codeOf: (script: Script) => Buffer | undefined): Buffer {
  const parts = [key];
  for (const step of steps) {
    const [question, json, ...texts] = encoded.get(step) ?? encoded.set(step, partsOf(step)).get(step)!;
    parts.push(question, json);
    step.additions.scripts?.forEach((script, index) => parts.push(texts[2 * index], texts[2 * index + 1], codeOf(script) ?? NO_CODE));
  }
  const header = new Uint32Array([0, parts.length].concat(parts.map(({ length }) => length)));
  const bytes = Buffer.concat([new Uint8Array(header.buffer), ...parts]);
  bytes.writeInt32LE(sumOf(bytes));
  return bytes;
}

const textOf = (bytes: Buffer): string => bytes.toString(isAscii(bytes) ? "latin1" : "utf8");

/** Undefined for a damaged file, or one of another key. `onCode` receives V8's code of each script that has some. */
export function decodeImage(bytes: Buffer, key: Buffer, onCode: (script: Script, code: Buffer) => void): Step[] | undefined {
  if (bytes.length < 2 * WORD || bytes.readInt32LE(0) !== sumOf(bytes)) return undefined;
  const count = bytes.readUInt32LE(WORD);
  let [index, offset] = [0, (2 + count) * WORD];
  const next = (): Buffer => bytes.subarray(offset, (offset += bytes.readUInt32LE((2 + index++) * WORD)));
  if (count === 0 || !next().equals(key)) return undefined;
  const steps: Step[] = [];
  while (index < count) {
    const parts = [next(), next()];
    const step = JSON.parse(textOf(parts[1])) as Step;
    step.question = textOf(parts[0]);
    for (const script of step.additions.scripts!) {
      const [source, sites, code] = [next(), next(), next()];
      script.source = textOf(source);
      script.sites = (): SiteTable => JSON.parse(textOf(sites)) as SiteTable;
      if (code.length > 0) onCode(script, code);
      parts.push(source, sites);
    }
    encoded.set(step, parts);
    steps.push(step);
  }
  return steps;
}
