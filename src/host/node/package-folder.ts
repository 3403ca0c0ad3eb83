/** Finds where zoisite is installed. An application that bundles it has moved this code, but not the files that it reads. */
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";

let found: string | undefined;

function ownFile(): string {
  try {
    return fileURLToPath(import.meta.url);
  } catch {
    // A CommonJS bundle has no `import.meta`.
    return typeof __filename === "string" ? __filename : process.execPath;
  }
}

function isOurs(folder: string): boolean {
  const manifest = path.join(folder, "package.json");
  return fs.existsSync(manifest) && fs.existsSync(path.join(folder, "src", "crystal", "stdlib"));
}

function above(file: string): string | undefined {
  const folder = path.dirname(file);
  return folder === file ? undefined : isOurs(folder) ? folder : above(folder);
}

function installedFor(file: string): string | undefined {
  try {
    return path.dirname(createRequire(file).resolve("zoisite/package.json"));
  } catch {
    return undefined;
  }
}

export function packageFolder(): string {
  found ??= above(ownFile()) ?? installedFor(ownFile()) ?? installedFor(path.resolve("package.json"));
  if (found === undefined) throw new Error(`zoisite's own files are missing: install the package where ${ownFile()} can find it`);
  return found;
}

export function packageVersion(): string {
  return (JSON.parse(readPackageText("package.json")) as { version: string }).version;
}

/** `name` is relative to the package's folder. */
export const readPackageText = (name: string): string => fs.readFileSync(path.join(packageFolder(), name), "utf8");
