/** The builds of Ruby that zoisite can run. Each has a generated description, which holds every number that depends on the build. */
import type { deriveCode } from "../wasm/derive/code.js";
import type { deriveLayout } from "../wasm/derive/layout.js";
import { DEFAULT_VERSION, DESCRIBED } from "./described/index.js";
import { RubyUnavailableError } from "./unavailable-error.js";

export interface RubyPackage {
  /** Ruby's, as users choose it: `4.0`. */
  version: string;
  /** The npm package, and its version. */
  package: string;
  release: string;
  /** Of the module that runs. */
  sha256: string;
}

export type Layout = ReturnType<typeof deriveLayout>;

export interface RubyBuild extends RubyPackage {
  code: ReturnType<typeof deriveCode>;
  layout: Layout;
}

export { RubyUnavailableError };

export const installCommand = (build: RubyPackage): string => `npm install --save-exact ${build.package}@${build.release}`;

export function buildOf(version = DEFAULT_VERSION): RubyBuild {
  const build = DESCRIBED.find((described) => described.version === version);
  if (build) return build;
  const known = DESCRIBED.map((described) => described.version).join(", ");
  throw new RubyUnavailableError(
    `zoisite has no description of Ruby ${JSON.stringify(version)}, so it cannot run it: choose one of ${known}`,
  );
}
