/** What starting Ruby needs from the place where zoisite runs. `host/ruby.ts` gives this system's. */
import type { RubyVM } from "@ruby/wasm-wasi";
import type { Host } from "./host.js";

export interface RubyPackage {
  /** Ruby's, as users choose it: `4.0`. */
  version: string;
  /** The npm package, and its version. */
  package: string;
  release: string;
  /** Of the module that runs. */
  sha256: string;
}

export const installCommand = (build: RubyPackage): string => `npm install --save-exact ${build.package}@${build.release}`;

/** Fills `into` from a position in a file, as far as the file goes. */
export type ReadAt = (into: Uint8Array, position: number) => void;

/** Continues a sum over more bytes. An image can be read only with the checksum that it was written with. */
export interface Checksum {
  name: string;
  of(bytes: Uint8Array, seed: number): number;
}

export interface RubyAssets {
  /** The version that the user has chosen for all programs, if any. */
  defaultVersion(): string | undefined;
  /** Throws a RubyUnavailableError if it is known that the build is not there. */
  check(build: RubyPackage): void;
  /** The build's stock module. Throws a RubyUnavailableError if its hash is not the description's. */
  readModule(build: RubyPackage): Buffer;
  /** A file of zoisite's `ruby/` folder. */
  readScript(path: string): string;
  /** The stock way into the module, which boots it. */
  newBindings(): RubyVM;
  /** A Host with no streams, whose `files` are given. */
  blankHost(files: Host["files"]): Host;
  readonly checksum: Checksum;
  /** Gives nothing if there is no such image, or if `read` throws. */
  readImage<T>(build: RubyPackage, key: string, read: (readAt: ReadAt) => T): T | undefined;
  /** Tells whether it could. */
  saveImage(build: RubyPackage, key: string, image: Uint8Array): boolean;
  /** A browser's page may do neither at once with so large a module, and does both ahead. */
  readonly engine: {
    compile(build: RubyPackage, readCode: () => Uint8Array<ArrayBuffer>): WebAssembly.Module;
    instantiate(build: RubyPackage, module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance;
  };
  /** Keeps the engine from ever optimizing the WebAssembly functions that `action` is the first to call. */
  neverOptimized<T>(action: () => T): T;
}
