/** A WebAssembly module taken apart far enough to look at its functions and to edit them. */
import { ByteReader, I32, instructionsOf, readSections, SECTION, type Section, splitFunction } from "./binary.js";

/** How many i32 a function takes and gives. */
export type Signature = [parameters: number, results: 0 | 1];

export class ModuleParts {
  readonly sections: Section[];
  /** The code of each function, by its index. An imported one has none. */
  readonly functions: Buffer[];
  readonly importCount: number;

  private readonly types: Buffer[];
  private readonly functionTypes: number[];

  constructor(bytes: Buffer) {
    this.sections = readSections(bytes);
    // Ruby imports nothing but functions.
    this.importCount = new ByteReader(this.section(SECTION.import)).number();
    const imported = new Array<never>(this.importCount);
    this.functions = [...imported, ...this.items(SECTION.code, (reader) => reader.sized())];
    this.functionTypes = [...imported, ...this.items(SECTION.function, (reader) => reader.number())];
    this.types = this.items(SECTION.type, (reader) => Buffer.concat([reader.take(1), reader.sized(), Buffer.of(0), reader.sized()]));
  }

  section(id: number): Buffer {
    const found = this.sections.find(([other]) => other === id);
    if (!found) throw new Error(`the module has no section ${id}`);
    return found[1];
  }

  customSection(name: string): Buffer {
    for (const [id, content] of this.sections) {
      const reader = new ByteReader(content);
      if (id === SECTION.custom && reader.sized().toString() === name) return content.subarray(reader.position);
    }
    throw new Error(`the module has no section named ${name}`);
  }

  items<T>(id: number, read: (reader: ByteReader) => T): T[] {
    const reader = new ByteReader(this.section(id));
    return Array.from({ length: reader.number() }, () => read(reader));
  }

  instructions(index: number): Uint8Array[] {
    return instructionsOf(splitFunction(this.functions[index]).body);
  }

  typeIndex([parameters, results]: Signature): number {
    const wanted = Buffer.concat([Buffer.of(0x60), Buffer.alloc(parameters, I32), Buffer.of(0), Buffer.alloc(results, I32)]);
    return this.types.findIndex((type) => type.equals(wanted));
  }

  hasSignature(index: number, signature: Signature): boolean {
    return this.functionTypes[index] === this.typeIndex(signature);
  }
}
