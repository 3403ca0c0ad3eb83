/** Ruby's modules from npm packages, and its images in the user's cache folder. */
import type * as Crypto from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type * as Zlib from "node:zlib";
import type * as Bindings from "@ruby/wasm-wasi";
import { checksum } from "../../image/checksum.js";
import { cacheFolder, saveInCache } from "./cache-folder.js";
import { RubyUnavailableError } from "../ruby-unavailable-error.js";
import { type Checksum, installCommand, type RubyAssets, type RubyPackage } from "../ruby-assets.js";
import { errorCode } from "../errors.js";
import { nodeHost } from "./host.js";
import { readPackageText } from "./package-folder.js";
import { dependencies, requireBuiltin, requireDependency } from "./require.js";
import { neverOptimized, optimizedLate } from "./wasm-tiers.js";

/** Of each version of Ruby. */
const IMAGES_KEPT = 4;

const zlib = (): typeof Zlib => requireBuiltin("node:zlib") as typeof Zlib;

/** Node has had it since 20.15, and it is four times as fast. */
const CRC: Checksum = { name: "crc32", of: (bytes, seed) => zlib().crc32(bytes, seed >>> 0) | 0 };

const folders = new Map<RubyPackage, string>();

/** The package's folder, if it is installed. */
export function rubyPackageFolder(name: string): string | undefined {
  try {
    return path.resolve(dependencies().resolve(`${name}/dist/ruby+stdlib.wasm`), "../..");
  } catch (error) {
    if (errorCode(error) === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

function undescribed(build: RubyPackage, what: string): RubyUnavailableError {
  return new RubyUnavailableError(`zoisite has no description of ${what}, so it cannot run it: use \`${installCommand(build)}\``);
}

/** Asked even where there is an image, so that nobody who has changed the package goes on running the old Ruby unawares. */
function installedFolder(build: RubyPackage): string {
  let folder = folders.get(build);
  if (folder !== undefined) return folder;
  folder = rubyPackageFolder(build.package);
  if (folder === undefined) {
    throw new RubyUnavailableError(`Ruby ${build.version} is not installed: where zoisite is installed, run \`${installCommand(build)}\``);
  }
  const { version } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8")) as { version: string };
  if (version !== build.release) throw undescribed(build, `${build.package} ${version}`);
  folders.set(build, folder);
  return folder;
}

export const rubyModuleFile = (build: RubyPackage): string => path.join(installedFolder(build), "dist", "ruby+stdlib.wasm");

export function sha256(bytes: Uint8Array): string {
  return (requireBuiltin("node:crypto") as typeof Crypto).createHash("sha256").update(bytes).digest("hex");
}

const imagePrefix = (build: RubyPackage): string => `ruby-${build.version}-image-`;
const imagePath = (build: RubyPackage, key: string): string => path.join(cacheFolder(), imagePrefix(build) + key);

export const rubyAssets: RubyAssets = {
  defaultVersion: () => process.env.ZOISITE_RUBY || undefined,

  check: (build) => void installedFolder(build),

  readModule(build) {
    const file = rubyModuleFile(build);
    const bytes = fs.readFileSync(file);
    const hash = sha256(bytes);
    if (hash !== build.sha256) throw undescribed(build, `${file}, whose SHA-256 is ${hash}`);
    return bytes;
  },

  readScript: (name) => readPackageText(`ruby/${name}`),

  newBindings: () => new (requireDependency("@ruby/wasm-wasi") as typeof Bindings).RubyVM(),

  blankHost: (files) => nodeHost({ stdin: null, stdout: () => {}, stderr: () => {}, files }),

  get checksum() {
    return typeof zlib().crc32 === "function" ? CRC : { name: "sums", of: checksum };
  },

  readImage(build, key, read) {
    let descriptor: number | undefined;
    try {
      const opened = (descriptor = fs.openSync(imagePath(build, key), "r"));
      return read((into, position) => fs.readSync(opened, into, 0, into.length, position));
    } catch {
      return undefined;
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  },

  saveImage: (build, key, image) =>
    saveInCache(imagePath(build, key), image, { prefix: imagePrefix(build), files: IMAGES_KEPT, bytes: Infinity }),

  engine: {
    compile: (_, readCode) => optimizedLate(() => new WebAssembly.Module(readCode())),
    instantiate: (_, module, imports) => optimizedLate(() => new WebAssembly.Instance(module, imports)),
  },

  neverOptimized,
};
