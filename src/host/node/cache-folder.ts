/** The user's cache folder. Whatever is kept there may be missing, damaged or unwritable, and then only time is lost. */
import fs from "node:fs";
import type * as Os from "node:os";
import path from "node:path";
import { errorCode } from "../errors.js";
import { requireBuiltin } from "./require.js";

/** Asks the environment first, as node:os does, which spares loading it. */
const homeFolder = (): string => process.env.HOME || (requireBuiltin("node:os") as typeof Os).homedir();

export function cacheFolder(): string {
  const { ZOISITE_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return ZOISITE_CACHE_DIR || path.join(XDG_CACHE_HOME || LOCALAPPDATA || path.join(homeFolder(), ".cache"), "zoisite");
}

/** How much may be kept of the files in one folder whose names start with `prefix`. */
export interface Bounds {
  prefix: string;
  files: number;
  bytes: number;
}

/** `rmSync` would load more of Node. */
function removeIfThere(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

function removeOldest(folder: string, { prefix, files, bytes }: Bounds): void {
  const found = fs.readdirSync(folder).flatMap((name) => {
    // Another process may be clearing the folder too.
    const status = name.startsWith(prefix) && fs.statSync(path.join(folder, name), { throwIfNoEntry: false });
    return status ? [{ name, status }] : [];
  });
  let total = 0;
  for (const [index, { name, status }] of found.sort((a, b) => b.status.mtimeMs - a.status.mtimeMs).entries()) {
    total += status.size;
    if (index >= files || total > bytes) removeIfThere(path.join(folder, name));
  }
}

/** Writes atomically, then removes the oldest files that are past the bounds. Tells whether it could. */
export function saveInCache(file: string, bytes: Uint8Array, bounds: Bounds): boolean {
  if (bytes.length > bounds.bytes) return false;
  const partial = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    try {
      fs.writeFileSync(partial, bytes, { flag: "wx", mode: 0o600 });
      fs.renameSync(partial, file);
    } catch (error) {
      removeIfThere(partial);
      throw error;
    }
    removeOldest(path.dirname(file), bounds);
    return true;
  } catch {
    return false;
  }
}
