/** Reads the debugging information (DWARF 4, 32 bits) that the C compiler left in a module, as a tree for each source file. */
import { ByteReader } from "../binary.js";

export const TAG = { array: 0x01, member: 0x0d, pointer: 0x0f } as const;

/** One thing that the source declares. */
export interface Entry {
  tag: number;
  children: Entry[];
  name?: string;
  /** The position of its type's entry. */
  type?: number;
  size?: number;
  /** Of a member, in bytes. */
  offset?: number;
  /** Of a bit field, in bits from the start of the structure. */
  bitOffset?: number;
  bitSize?: number;
  count?: number;
  value?: number;
  /** An expression that gives a variable's address. */
  location?: Buffer;
}

const FIELDS: Record<number, keyof Entry | undefined> = {
  0x02: "location",
  0x03: "name",
  0x0b: "size",
  0x0d: "bitSize",
  0x1c: "value",
  0x37: "count",
  0x38: "offset",
  0x49: "type",
  0x6b: "bitOffset",
};

/** The shape that entries with one code have. */
interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  attributes: [field: keyof Entry | undefined, form: number][];
}

function readAbbreviations(section: Buffer, position: number): Map<number, Abbreviation> {
  const reader = new ByteReader(section, position);
  const abbreviations = new Map<number, Abbreviation>();
  for (let code; (code = reader.number()) !== 0;) {
    const abbreviation: Abbreviation = { tag: reader.number(), hasChildren: reader.number() !== 0, attributes: [] };
    for (let attribute; (attribute = reader.number()) !== 0;) abbreviation.attributes.push([FIELDS[attribute], reader.number()]);
    reader.number();
    abbreviations.set(code, abbreviation);
  }
  return abbreviations;
}

export class DebugInfo {
  /** One for each compiled file. */
  readonly files: Entry[] = [];
  /** By position. */
  readonly entries = new Map<number, Entry>();

  private readonly reader: ByteReader;
  private readonly strings: Buffer;
  private unitStart = 0;

  constructor(section: (name: string) => Buffer) {
    const reader = (this.reader = new ByteReader(section(".debug_info")));
    this.strings = section(".debug_str");
    while (!reader.done) {
      this.unitStart = reader.position;
      const [length, version, abbreviations] = [reader.fixed(4), reader.fixed(2), reader.fixed(4), reader.fixed(1)];
      if (version !== 4) throw new Error(`the debugging information is DWARF ${version}, and only 4 can be read`);
      this.files.push(this.readEntry(readAbbreviations(section(".debug_abbrev"), abbreviations)) as Entry);
      reader.position = this.unitStart + 4 + length;
    }
  }

  private readEntry(abbreviations: Map<number, Abbreviation>): Entry | undefined {
    const { position } = this.reader;
    const abbreviation = abbreviations.get(this.reader.number());
    if (!abbreviation) return undefined;
    const entry: Entry = { tag: abbreviation.tag, children: [] };
    for (const [field, form] of abbreviation.attributes) {
      const value = this.readValue(form);
      if (field) Object.assign(entry, { [field]: value });
    }
    if (abbreviation.hasChildren) for (let child; (child = this.readEntry(abbreviations));) entry.children.push(child);
    this.entries.set(position, entry);
    return entry;
  }

  private readValue(form: number): number | string | Buffer {
    const { reader, strings } = this;
    switch (form) {
      case 0x01: // address
      case 0x06: // four bytes
      case 0x10: // position of an entry
      case 0x17: // position in another section
        return reader.fixed(4);
      case 0x05:
        return reader.fixed(2);
      case 0x07:
        return reader.fixed(4) + reader.fixed(4) * 2 ** 32;
      case 0x08:
        return reader.cString();
      case 0x0a:
        return reader.take(reader.fixed(1));
      case 0x0b:
      case 0x0c:
        return reader.fixed(1);
      case 0x0d:
        return reader.signedNumber();
      case 0x0e:
        return new ByteReader(strings, reader.fixed(4)).cString();
      case 0x0f:
        return reader.number();
      case 0x13: // position of an entry within this file's
        return this.unitStart + reader.fixed(4);
      case 0x18:
        return reader.sized();
      case 0x19: // a flag that is set by being there
        return 1;
      default:
        throw new Error(`the debugging information has a value of the unknown form ${form}`);
    }
  }
}
