/** As much of the WebAssembly binary format as it takes to edit a module: sections, numbers and a few instructions. */

export type Code = number[];

export function unsigned(value: number): Code {
  const rest = value >>> 7;
  return rest === 0 ? [value] : [(value & 127) | 128, ...unsigned(rest)];
}

function signed(value: number): Code {
  const rest = value >> 7;
  return rest === (value & 64 ? -1 : 0) ? [value & 127] : [(value & 127) | 128, ...signed(rest)];
}

export const name = (text: string): Code => [...unsigned(text.length), ...Buffer.from(text, "latin1")];
export const vector = (items: Code[]): Code => [...unsigned(items.length), ...items.flat()];

export const I32 = 0x7f;

/** Instructions, each taking its operands as code, so that a patch reads as an expression. All numbers are i32. */
export const op = {
  int: (value: number): Code => [0x41, ...signed(value)],
  local: (index: number): Code => [0x20, index],
  setLocal: (index: number, value: Code): Code => [...value, 0x21, index],
  global: (index: number): Code => [0x23, index],
  setGlobal: (index: number, value: Code): Code => [...value, 0x24, index],
  load: (address: Code, offset = 0): Code => [...address, 0x28, 2, ...unsigned(offset)],
  store: (address: Code, value: Code): Code => [...address, ...value, 0x36, 2, 0],
  add: (a: Code, b: Code): Code => [...a, ...b, 0x6a],
  subtract: (a: Code, b: Code): Code => [...a, ...b, 0x6b],
  equal: (a: Code, b: Code): Code => [...a, ...b, 0x46],
  differ: (a: Code, b: Code): Code => [...a, ...b, 0x47],
  above: (a: Code, b: Code): Code => [...a, ...b, 0x4b],
  when: (condition: Code, ...body: Code[]): Code => [...condition, 0x04, 0x40, ...body.flat(), 0x0b],
  return: (value: Code): Code => [...value, 0x0f],
  call: (index: number, ...args: Code[]): Code => [...args.flat(), 0x10, ...unsigned(index)],
  callTable: (slot: number, type: number, ...args: Code[]): Code => [...args.flat(), 0x41, ...signed(slot), 0x11, ...unsigned(type), 0],
  end: [0x0b] as Code,
};

export const SECTION = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  global: 6,
  export: 7,
  element: 9,
  code: 10,
  data: 11,
  dataCount: 12,
} as const;
const MAGIC = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

export class ByteReader {
  constructor(
    private readonly bytes: Buffer,
    public position = 0,
  ) {}

  get done(): boolean {
    return this.position >= this.bytes.length;
  }

  number(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++];
      if (shift < 32) value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  signedNumber(): number {
    const start = this.position;
    const value = this.number();
    const spareBits = Math.max(32 - 7 * (this.position - start), 0);
    return (value << spareBits) >> spareBits;
  }

  /** An unsigned number of so many bytes. */
  fixed(size: number): number {
    return this.bytes.readUIntLE((this.position += size) - size, size);
  }

  take(size: number): Buffer {
    return this.bytes.subarray(this.position, (this.position += size));
  }

  /** The bytes that follow a length. */
  sized(): Buffer {
    return this.take(this.number());
  }

  cString(): string {
    const start = this.position;
    this.position = this.bytes.indexOf(0, start) + 1;
    return this.bytes.toString("latin1", start, this.position - 1);
  }
}

/** A function's declarations of locals, and its instructions less the final `end`. */
export function splitFunction(code: Buffer): { locals: Buffer; body: Buffer } {
  const reader = new ByteReader(code);
  for (let numbers = 2 * reader.number(); numbers > 0; numbers--) reader.number();
  return { locals: code.subarray(0, reader.position), body: code.subarray(reader.position, -op.end.length) };
}

/** How many variable-length numbers follow an opcode of WebAssembly 1.0. */
function operandCount(opcode: number): number {
  if (opcode === 0x11 || (opcode >= 0x28 && opcode <= 0x3e)) return 2;
  const isControl = (opcode >= 0x02 && opcode <= 0x04) || opcode === 0x0c || opcode === 0x0d || opcode === 0x10;
  return isControl || (opcode >= 0x20 && opcode <= 0x24) || (opcode >= 0x3f && opcode <= 0x42) ? 1 : 0;
}

/** Comes before the saturating conversions, and before these two. */
export const PREFIX = 0xfc;
export const [MEMORY_COPY, MEMORY_FILL] = [10, 11];
const PREFIXED_SIZES: Record<number, number> = { ...Array<number>(8).fill(2), [MEMORY_COPY]: 4, [MEMORY_FILL]: 3 };

/** Gives the position of the next instruction. */
export function skipInstruction(code: Buffer, start: number): number {
  const [BRANCH_TABLE, FLOAT32, FLOAT64, FIRST_PREFIX] = [0x0e, 0x43, 0x44, 0xd0];
  const opcode = code[start];
  if (opcode === PREFIX && code[start + 1] in PREFIXED_SIZES) return start + PREFIXED_SIZES[code[start + 1]];
  if (opcode >= FIRST_PREFIX) throw new Error(`unexpected WebAssembly opcode ${opcode}`);
  let position = start + 1;
  // A table of n targets is n, the targets and a default.
  const numbers = opcode === BRANCH_TABLE ? new ByteReader(code, position).number() + 2 : operandCount(opcode);
  for (let left = numbers; left > 0 && position < code.length;) if (code[position++] < 128) left--;
  return position + (opcode === FLOAT32 ? 4 : opcode === FLOAT64 ? 8 : 0);
}

export function instructionsOf(body: Buffer): Uint8Array[] {
  const instructions: Uint8Array[] = [];
  for (let at = 0; at < body.length;) instructions.push(body.subarray(at, (at = skipInstruction(body, at))));
  return instructions;
}

export type Section = [id: number, content: Buffer];

export function readSections(module: Buffer): Section[] {
  const reader = new ByteReader(module, MAGIC.length);
  const sections: Section[] = [];
  while (!reader.done) sections.push([reader.number(), reader.sized()]);
  return sections;
}

export function join(parts: (Code | Uint8Array)[]): Buffer {
  return Buffer.concat(parts.map((part) => (Array.isArray(part) ? Buffer.from(part) : part)));
}

/** Adds items to a section that is a vector. */
export function append(section: Buffer, added: Code[]): Buffer {
  const reader = new ByteReader(section);
  return join([unsigned(reader.number() + added.length), section.subarray(reader.position), added.flat()]);
}

export const EXPORT_KIND = { function: 0, table: 1, global: 3 } as const;

export const exportOf = (key: string, kind: number, index: number): Code => [...name(key), kind, ...unsigned(index)];

export function writeModule(sections: Section[]): Buffer {
  return join([MAGIC, ...sections.flatMap(([id, content]) => [[id, ...unsigned(content.length)], content])]);
}

const adapters = new Map<string, WebAssembly.Module>();

/** Makes a JavaScript function fit for a table, which takes only functions that a module has exported. */
export function tableFunction(parameters: number, results: number, body: (...args: number[]) => unknown): unknown {
  const signature = `${parameters}:${results}`;
  let adapter = adapters.get(signature);
  if (!adapter) {
    const integers = (count: number): Code => vector(Array.from({ length: count }, () => [I32]));
    const bytes = writeModule([
      [SECTION.type, Buffer.from(vector([[0x60, ...integers(parameters), ...integers(results)]]))],
      [SECTION.import, Buffer.from(vector([[...name("host"), ...name("body"), 0, 0]]))],
      [SECTION.export, Buffer.from(vector([[...name("body"), 0, 0]]))],
    ]);
    adapters.set(signature, (adapter = new WebAssembly.Module(new Uint8Array(bytes))));
  }
  return new WebAssembly.Instance(adapter, { host: { body } }).exports.body;
}
