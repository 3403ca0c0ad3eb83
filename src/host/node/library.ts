/** The library of this installation. Its pack stays open, so a process keeps one version through an upgrade. */
import fs from "node:fs";
import path from "node:path";
import { fail } from "../../source/diagnostic.js";
import { packageFolder } from "./package-folder.js";
import type { PackedLibrary } from "../../source/source.js";

export const PACK_FILE: string = path.join(packageFolder(), "dist", "library.pack");

let descriptor: number | undefined;
let buffer = Buffer.allocUnsafeSlow(1 << 16);

function openPack(): number {
  try {
    return fs.openSync(PACK_FILE, "r");
  } catch (error) {
    return fail(
      undefined,
      `can't read the standard library: ${(error as Error).message}`,
      "Install zoisite again, or run `npm run build`.",
    );
  }
}

function readPart(offset: number, length: number): string {
  if (length > buffer.length) buffer = Buffer.allocUnsafeSlow(length);
  return buffer.toString("utf8", 0, fs.readSync((descriptor ??= openPack()), buffer, 0, length, offset));
}

const root = path.join(packageFolder(), "src", "crystal", "stdlib");

export const library: PackedLibrary = {
  root,
  pathOf: (name) => root + path.sep + name.replaceAll("/", path.sep),
  contains: (file) => file.startsWith(root + path.sep),
  readPart,
};
