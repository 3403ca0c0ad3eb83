/**
 * The standard library as the build packs it: parsed already, and cut into parts that are read one at a time.
 *
 * A program uses a few dozen of the prelude's two thousand methods, and at start-up V8 has optimised nothing.
 * So a file's outline only names its methods; their signatures, their bodies and the file's text are parts of their own.
 */
import type * as ast from "../syntax/ast.js";

/** Where a part is in the pack, in bytes. */
export type Extent = [offset: number, length: number];

export interface PackedFile {
  outline: ast.Node;
  text: Extent;
}

/**
 * A pack starts with the Extent of its contents, as JSON padded to this many bytes.
 * The contents are an index of every PackedFile, by its path below the library's root, with "/" between folders.
 */
export const HEADER_BYTES = 32;

/** A def or macro in the pack has the Extent of its body in place of the body. */
export type PackedRoutine = (Omit<ast.Def, "body"> | Omit<ast.Macro, "body">) & { bodyAt: Extent };

/** The part that one line of an index leads to holds one of these for each overload. */
export interface IndexedDef {
  def: ast.Def;
  visibility: ast.Visibility;
  annotations: ast.Annotation[];
}

/** An index stays one string, since a search for a few names costs less than a table of them all. */
export const indexLine = (name: string, [offset, length]: Extent): string => `\n${name} ${offset} ${length}`;

export function findInIndex(index: string, name: string): Extent | undefined {
  const line = index.indexOf(`\n${name} `);
  if (line < 0) return undefined;
  const offsetAt = line + name.length + 2;
  const lengthAt = index.indexOf(" ", offsetAt) + 1;
  return [parseInt(index.slice(offsetAt, lengthAt)), parseInt(index.slice(lengthAt, lengthAt + 12))];
}

export const namesInIndex = (index: string): string[] => index.match(/(?<=\n)\S+/g) ?? [];
