/** Compiling and caching on Node. The compiler is a bundle of its own, which is read only when an image lacks something. */
import path from "node:path";
import type { Toolchain } from "../toolchain.js";
import { BUILD_ID } from "./build-id.js";
import { runBundle } from "./code-cache.js";
import { evaluate, imageCache } from "./image-cache.js";
import { packageFolder, packageVersion } from "./package-folder.js";
import { requireBuiltin } from "./require.js";

interface CompilerModule {
  newCompiler: Toolchain["newCompiler"];
}

let compiler: CompilerModule | undefined;

/** Has later programs use this compiler in place of the bundle. */
export function useCompiler(module: CompilerModule): void {
  compiler = module;
}

export function loadCompiler(): CompilerModule {
  return (compiler ??= runBundle(
    path.join(packageFolder(), "dist", "compiler.cjs"),
    "compiler",
    requireBuiltin as NodeJS.Require,
  ) as CompilerModule);
}

/** Programs share images only if they give the same `confinement`, so that what one may not read never reaches it from another. */
export function nodeToolchain(confinement: unknown = null): Toolchain {
  const passes = process.env.ZOISITE_PASSES;
  const first = passes ? [`zoisite_passes=${passes}`] : [];
  return {
    newCompiler: (inputs, flags) => loadCompiler().newCompiler(inputs, [...first, ...flags]),
    evaluate,
    cache: imageCache(() => JSON.stringify([BUILD_ID, packageVersion(), confinement, passes])),
  };
}
