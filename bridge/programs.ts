/**
 * The programs of a client that numbers them. A type's name then ends in `@` and the number of its program, so it is
 * the same in every process that is given the same loads.
 */
import type { SourceLoader } from "../src/source/source.js";
import { type CrystalLibrary, CrystalType } from "../src/crystal-peer/index.js";
import { TypeReference } from "../src/exchange/index.js";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";

const NUMBERED_NAME = /^(.*)@(\d+)$/s;

/** What a SourceLoader was asked, as the JSON of the method's name and arguments, and what it answered. */
export type Inputs = Record<string, unknown>;

/** A loader that answers from `inputs` where it can, and adds to them what it has to ask `loader`. */
export function recordingLoader(loader: SourceLoader, inputs: Inputs): SourceLoader {
  const recorded = Object.entries(loader).map(([name, member]: [string, unknown]) => {
    if (typeof member !== "function") return [name, member];
    const answer = (...args: unknown[]): unknown => {
      const question = JSON.stringify([name, ...args]);
      if (!Object.hasOwn(inputs, question)) inputs[question] = member.apply(loader, args) ?? null;
      return inputs[question] ?? undefined;
    };
    return [name, answer];
  });
  return Object.fromEntries(recorded) as SourceLoader;
}

export class NumberedPrograms {
  private readonly byNumber = new Map<number, CrystalLibrary>();

  has(number: number): boolean {
    return this.byNumber.has(number);
  }

  checkUnused(number: number): void {
    if (this.has(number)) throw new ProtocolError(INVALID_PARAMS, `invalid params: program: ${number} is loaded already`);
  }

  add(number: number, program: CrystalLibrary): void {
    this.byNumber.set(number, program);
  }

  remove(number: number): CrystalLibrary | undefined {
    const program = this.byNumber.get(number);
    this.byNumber.delete(number);
    return program;
  }

  entries(): Iterable<[number, CrystalLibrary]> {
    return this.byNumber;
  }

  /** A type of no numbered program has the number 0. */
  partsOfName(type: TypeReference): [name: string, suffix: string] {
    for (const [number, program] of this.byNumber) {
      if (type instanceof CrystalType && type.view === program.view) return [type === program.top ? "" : type.className, `@${number}`];
    }
    return [type.className, "@0"];
  }

  /** The type that a name stands for, if it is the top level of a program or one of its constants. */
  find(name: string): TypeReference | undefined {
    const [, path, number] = NUMBERED_NAME.exec(name) ?? [];
    const program = this.byNumber.get(Number(number));
    const found = path === "" ? program?.top : program?.constant(path);
    return found instanceof TypeReference ? found : undefined;
  }
}
