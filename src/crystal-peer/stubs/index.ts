/** Signatures of a library for editors, with its doc comments. */
import { CrystalLibrary } from "../library.js";
import type { ProgramOptions } from "../library.js";
import { type DtsOptions, writeDts } from "./dts.js";
import { outlineOf } from "./outline.js";
import { writeRbs } from "./rbs.js";

/** Types the library without running it. Throws a CompileFailure. */
export function stubsFor(options: ProgramOptions, format: "rbs" | "dts", dtsOptions?: DtsOptions): string {
  const library = new CrystalLibrary(options);
  const outline = outlineOf(library.top, format === "dts");
  return format === "rbs" ? writeRbs(outline) : writeDts(outline, dtsOptions);
}
