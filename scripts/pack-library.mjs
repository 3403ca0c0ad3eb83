// Parses src/crystal/stdlib into dist/library.pack, with the compiler that is in dist/ already.
import fs from "node:fs";
import { CompileFailure } from "../dist/src/source/diagnostic.js";
import { fileLoader } from "../dist/src/host/node/file-loader.js";
import { PACK_FILE } from "../dist/src/host/node/library.js";
import { packLibrary } from "../dist/src/crystal/pack-stdlib.js";
import { renderDiagnostic } from "../dist/src/source/render-diagnostic.js";

try {
  // A running program has the old pack open, and goes on reading that.
  fs.writeFileSync(`${PACK_FILE}.new`, packLibrary(fileLoader(".")));
  fs.renameSync(`${PACK_FILE}.new`, PACK_FILE);
} catch (error) {
  if (!(error instanceof CompileFailure)) throw error;
  console.error(renderDiagnostic(error.diagnostic));
  process.exit(1);
}
