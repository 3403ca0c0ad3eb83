/**
 * Makes instances of Ruby that have already booted. The image of a build is made once, and kept under a key that
 * follows from everything in it. A store that is missing, damaged or unwritable changes nothing but the time.
 */
import { availableBuild, type RubyBuild } from "../builds/index.js";
import { DO_NOTHING } from "../wasm/interpreter.js";
import { Memory } from "../wasm/memory.js";
import { repairModule } from "../wasm/repair-module.js";
import { repairs } from "../wasm/repairs.js";
import type { ReadAt, RubyAssets } from "../../host/ruby-assets.js";
import { boot, type BootScript } from "./boot.js";
import { encodeImage, ImageFile } from "./image-file.js";

/** Raise this when the image changes in a way that its scripts and repairs do not show. */
const FORMAT = 5;
const BOOT_SCRIPTS = [
  "lib/zoisite/errors",
  "lib/zoisite/habits",
  "lib/zoisite/subclass_hooks",
  "lib/zoisite/subclass_link",
  "lib/zoisite/subclassing",
  "lib/zoisite/definer",
  "lib/zoisite/likeness",
  "lib/zoisite/offer",
  "vm/platform",
  "vm/environment",
  "vm/values",
  "vm/failures",
  "vm/link",
  "vm/conversations",
  "vm/threads/thread",
  "vm/threads/interrupts",
  "vm/threads/locals",
  "vm/threads/locks",
  "vm/threads/queues",
  "lib/zoisite/scopes",
  "vm/precompiled",
];

export interface RubyInstance {
  exports: WebAssembly.Exports;
  memory: Memory;
}

export type ImportsFor = (module: WebAssembly.Module) => WebAssembly.Imports;

const bootScripts = (assets: RubyAssets): BootScript[] =>
  BOOT_SCRIPTS.map((path) => ({ name: path.split("/").at(-1)!, source: assets.readScript(`${path}.rb`) }));

export function imageKey(build: RubyBuild, assets: RubyAssets): string {
  const contents = new TextEncoder().encode(JSON.stringify([FORMAT, assets.checksum.name, build, repairs(build), bootScripts(assets)]));
  return `${contents.length.toString(16)}-${(assets.checksum.of(contents, 1) >>> 0).toString(16)}`;
}

export function makeImage(stock: Buffer, build: RubyBuild, assets: RubyAssets): Buffer {
  const memory = assets.neverOptimized(() => boot(stock, build, bootScripts(assets), assets));
  return encodeImage(repairModule(stock, build), memory, assets.checksum);
}

const images = new Map<RubyBuild, RubyImage>();

export class RubyImage {
  private compiled: WebAssembly.Module | undefined;
  /** The image itself, kept only if it could not be saved. */
  private unsaved: Buffer | undefined;

  /** Throws a RubyUnavailableError unless that version of Ruby, or the default one, can be run. */
  static of(version: string | undefined, assets: RubyAssets): RubyImage {
    const build = availableBuild(version, assets);
    let image = images.get(build);
    if (!image) images.set(build, (image = new RubyImage(build, assets)));
    return image;
  }

  private constructor(
    readonly build: RubyBuild,
    private readonly assets: RubyAssets,
  ) {}

  /** @param onSlowStart called if the image has to be made first */
  instantiate(importsFor: ImportsFor, onSlowStart: () => void): RubyInstance {
    const { build, assets } = this;
    let image = this.unsaved;
    if (!image) {
      const key = imageKey(build, assets);
      const saved = assets.readImage(build, key, (readAt) => this.read(readAt, importsFor));
      if (saved) return saved;
      const stock = assets.readModule(build);
      onSlowStart();
      image = makeImage(stock, build, assets);
      if (!assets.saveImage(build, key, image)) this.unsaved = image;
    }
    return this.read((into, position) => image.copy(into, 0, position), importsFor);
  }

  private read(readAt: ReadAt, importsFor: ImportsFor): RubyInstance {
    const { build, assets } = this;
    const file = new ImageFile(readAt, assets.checksum);
    const isFirst = !this.compiled;
    const module = (this.compiled ??= assets.engine.compile(build, () => file.readCode()));
    const { exports } = assets.engine.instantiate(build, module, importsFor(module));
    // Optimized, this copy of the interpreter would need huge stack frames.
    if (isFirst) assets.neverOptimized(() => (exports.rewindingInterpreter as (context: number) => void)(DO_NOTHING));
    const memory = new Memory(exports.memory as WebAssembly.Memory, build.layout);
    file.fill(memory);
    return { exports, memory };
  }
}
