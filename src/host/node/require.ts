/** Loads a module at its first use, which spares every start that has no use for it. */
import { createRequire } from "node:module";
import path from "node:path";
import { packageFolder } from "./package-folder.js";

export const requireBuiltin = (name: `node:${string}`): unknown =>
  process.getBuiltinModule?.(name) ?? createRequire(process.execPath)(name);

/** Resolves from zoisite's own folder, wherever a bundler has put this code. */
export const dependencies = (): NodeJS.Require => createRequire(path.join(packageFolder(), "package.json"));

export const requireDependency = (name: string): unknown => dependencies()(name);
