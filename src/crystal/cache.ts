/** The user's cache folder. Whatever is kept there may be missing, damaged or unwritable, and then only time is lost. */
import fs from "node:fs";
import type * as Os from "node:os";
import path from "node:path";
import { requireBuiltin } from "../host/node/require.js";

/** Asks the environment first, as node:os does, which spares loading it. */
const homeFolder = (): string => process.env.HOME || (requireBuiltin("node:os") as typeof Os).homedir();

export function cacheFolder(): string {
  const { ZOISITE_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return ZOISITE_CACHE_DIR || path.join(XDG_CACHE_HOME || LOCALAPPDATA || path.join(homeFolder(), ".cache"), "zoisite");
}

/** Fast rather than strong: it guards against accidents in the user's own cache. `bytes` must be aligned. */
export function checksum(bytes: Uint8Array, seed = 1): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  let sum = seed;
  let total = 0;
  for (let index = 0; index < words.length; index++) {
    sum = (sum + words[index]) | 0;
    total = (total + sum) | 0;
  }
  for (let index = words.length << 2; index < bytes.length; index++) total = (Math.imul(total, 257) + bytes[index]) | 0;
  return Math.imul(sum, 0x9e3779b1) ^ total;
}

function removeOldest(folder: string, prefix: string, kept: number): void {
  const files = fs.readdirSync(folder).filter((name) => name.startsWith(prefix));
  const aged = files.map((name) => ({ file: path.join(folder, name), time: fs.statSync(path.join(folder, name)).mtimeMs }));
  for (const { file } of aged.sort((a, b) => b.time - a.time).slice(kept)) fs.rmSync(file, { force: true });
}

/** Writes atomically, then keeps only the newest `kept` files whose names start with `prefix`. Tells whether it could. */
export function saveInCache(file: string, bytes: Uint8Array, prefix: string, kept: number): boolean {
  const partial = `${file}.${process.pid}-${Math.random().toString(36).slice(2)}`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    try {
      fs.writeFileSync(partial, bytes, { flag: "wx", mode: 0o600 });
      fs.renameSync(partial, file);
    } finally {
      fs.rmSync(partial, { force: true });
    }
    removeOldest(path.dirname(file), prefix, kept);
    return true;
  } catch {
    return false;
  }
}
