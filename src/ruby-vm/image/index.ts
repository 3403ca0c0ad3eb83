/**
 * Makes instances of Ruby that have already booted. The image is built once and kept in the user's cache
 * folder under a name that follows from everything in it. A cache that is missing, damaged or unwritable
 * changes nothing but the time.
 */
import fs from "node:fs";
import path from "node:path";
import { cacheFolder, checksum, saveInCache } from "../../crystal/cache.js";
import { packageRoot } from "../../crystal/package-root.js";
import { DO_NOTHING } from "../wasm/interpreter.js";
import { C_API, STOCK_SHA256 } from "../wasm/layout.js";
import { Memory } from "../wasm/memory.js";
import { repairModule, repairs } from "../wasm/repairs.js";
import { boot, type BootScript, readStockModule } from "./boot.js";
import { encodeImage, HAS_CRC, ImageFile, type ReadAt } from "./image-file.js";
import { neverOptimized } from "./tiering.js";

/** Raise this when the image changes in a way that its scripts and repairs do not show. */
const FORMAT = 3;
const BOOT_SCRIPTS = [
  "lib/zoisite/errors",
  "lib/zoisite/definer",
  "vm/platform",
  "vm/environment",
  "vm/values",
  "vm/failures",
  "vm/link",
  "vm/conversations",
];
const FILE_PREFIX = "ruby-image-";
const IMAGES_KEPT = 4;

export interface RubyInstance {
  exports: WebAssembly.Exports;
  memory: Memory;
}

export type ImportsFor = (module: WebAssembly.Module) => WebAssembly.Imports;

let compiled: WebAssembly.Module | undefined;
/** The image itself, kept only if it could not be saved. */
let unsaved: Buffer | undefined;

function readScripts(): BootScript[] {
  return BOOT_SCRIPTS.map((name) => ({ name: path.basename(name), source: fs.readFileSync(`${packageRoot}/ruby/${name}.rb`, "utf8") }));
}

function imagePath(scripts: BootScript[]): string {
  const contents = new TextEncoder().encode(JSON.stringify([FORMAT, HAS_CRC, STOCK_SHA256, C_API, repairs(), scripts]));
  return path.join(cacheFolder(), `${FILE_PREFIX}${contents.length.toString(16)}-${(checksum(contents) >>> 0).toString(16)}`);
}

function instantiate(readAt: ReadAt, importsFor: ImportsFor): RubyInstance {
  const image = new ImageFile(readAt);
  const isFirst = !compiled;
  compiled ??= new WebAssembly.Module(image.readCode());
  const { exports } = new WebAssembly.Instance(compiled, importsFor(compiled));
  // Optimized, this copy of the interpreter would need huge stack frames.
  if (isFirst) neverOptimized(() => (exports.rewindingInterpreter as (context: number) => void)(DO_NOTHING));
  const memory = new Memory(exports.memory as WebAssembly.Memory);
  image.fill(memory);
  return { exports, memory };
}

function instantiateSaved(file: string, importsFor: ImportsFor): RubyInstance | undefined {
  let descriptor: number | undefined;
  try {
    const opened = (descriptor = fs.openSync(file, "r"));
    return instantiate((into, position) => fs.readSync(opened, into, 0, into.length, position), importsFor);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** @param onSlowStart called if the image has to be built first */
export function instantiateRuby(importsFor: ImportsFor, onSlowStart: () => void): RubyInstance {
  let image = unsaved;
  if (!image) {
    const scripts = readScripts();
    const file = imagePath(scripts);
    const saved = instantiateSaved(file, importsFor);
    if (saved) return saved;
    onSlowStart();
    const stock = readStockModule();
    image = encodeImage(
      repairModule(stock),
      neverOptimized(() => boot(stock, scripts)),
    );
    if (!saveInCache(file, image, FILE_PREFIX, IMAGES_KEPT)) unsaved = image;
  }
  return instantiate((into, position) => image.copy(into, 0, position), importsFor);
}
