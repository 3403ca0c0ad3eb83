/** What the answers about a program's surface need of the compiler's session. */
import type { Entry, SnippetOptions } from "../../image/questions.js";
import type { Instance } from "../types/ir.js";
import type { Program } from "../types/model/program.js";
import type { Type } from "../types/model/types.js";

export interface OpenProgram {
  readonly program: Program;
  /** Changes whenever more code may have changed what a type shows. */
  readonly epoch: number;
  /** A snippet of our own making, as a function of its parameters. `study` adds what it finds in the typed code. */
  compile(code: string, options?: SnippetOptions<Type>, study?: (instance: Instance) => Partial<Entry<Type>>): Entry<Type>;
  /** Lets peers subclass these types. Tells whether that changes anything. */
  open(types: Type[]): boolean;
  /** The id of a constant or class variable, once some code has named it. */
  globalId(declaration: object): number | undefined;
}
