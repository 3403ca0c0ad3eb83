/** The builds of Ruby that zoisite can run. Each has a generated description, which holds every number that depends on the build. */
import type { RubyAssets, RubyPackage } from "../../host/ruby-assets.js";
import type { Layout, RubyBuild } from "../wasm/build.js";
import { DEFAULT_VERSION, DESCRIBED } from "./described/index.js";
import { RubyUnavailableError } from "../../host/ruby-unavailable-error.js";

export type { Layout, RubyBuild, RubyPackage };
export { RubyUnavailableError };

export function buildOf(version = DEFAULT_VERSION): RubyBuild {
  const build = DESCRIBED.find((described) => described.version === version);
  if (build) return build;
  const known = DESCRIBED.map((described) => described.version).join(", ");
  throw new RubyUnavailableError(
    `zoisite has no description of Ruby ${JSON.stringify(version)}, so it cannot run it: choose one of ${known}`,
  );
}

/** The build for a version, or for the user's default. Throws a RubyUnavailableError unless exactly that build is there. */
export function availableBuild(version: string | undefined, assets: RubyAssets): RubyBuild {
  const build = buildOf(version ?? assets.defaultVersion());
  assets.check(build);
  return build;
}
