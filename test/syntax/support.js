import { CompileFailure } from "../../dist/src/source/diagnostic.js";
import { Source } from "../../dist/src/source/source.js";
import { parse, toSource } from "../../dist/src/crystal/syntax/index.js";

export const treeOf = (text, library = false) => parse(new Source("/app/main.cr", text, library));

/** The text as the printer gives it back, on one line. Its parentheses show how it was grouped. */
export const reprint = (text) => toSource(treeOf(text)).replace(/\n */g, "; ");

/** The diagnostic that parsing gives, or undefined. Any other error is a fault, and is thrown on. */
export function diagnosticOf(text) {
  try {
    treeOf(text);
  } catch (error) {
    if (error instanceof CompileFailure) return error.diagnostic;
    throw error;
  }
  return undefined;
}
