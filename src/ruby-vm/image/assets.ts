/** What starting Ruby needs from the place where zoisite runs. `host/ruby.ts` gives this system's. */
import type { RubyVM } from "@ruby/wasm-wasi";
import type { Host } from "../../host/host.js";
import type { RubyBuild } from "../builds/index.js";

/** Fills `into` from a position in a file, as far as the file goes. */
export type ReadAt = (into: Uint8Array, position: number) => void;

/** Continues a sum over more bytes. An image can be read only with the checksum that it was written with. */
export interface Checksum {
  name: string;
  of(bytes: Uint8Array, seed: number): number;
}

export interface RubyAssets {
  /** The build for a version, or for the user's default. Throws a RubyUnavailableError unless exactly that build is there. */
  find(version: string | undefined): RubyBuild;
  /** The build's stock module. Throws a RubyUnavailableError if its hash is not the description's. */
  readModule(build: RubyBuild): Buffer;
  /** A file of zoisite's `ruby/` folder. */
  readScript(path: string): string;
  /** The stock way into the module, which boots it. */
  newBindings(): RubyVM;
  /** A Host with no streams, whose `files` are given. */
  blankHost(files: Host["files"]): Host;
  readonly checksum: Checksum;
  /** Gives nothing if there is no such image, or if `read` throws. */
  readImage<T>(build: RubyBuild, key: string, read: (readAt: ReadAt) => T): T | undefined;
  /** Tells whether it could. */
  saveImage(build: RubyBuild, key: string, image: Uint8Array): boolean;
  /** A browser's page may do neither at once with so large a module, and does both ahead. */
  readonly engine: {
    compile(build: RubyBuild, readCode: () => Uint8Array<ArrayBuffer>): WebAssembly.Module;
    instantiate(build: RubyBuild, module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance;
  };
  /** Keeps the engine from ever optimizing the WebAssembly functions that `action` is the first to call. */
  neverOptimized<T>(action: () => T): T;
}
