/** Ruby's module from a URL, and its image in memory. `browser/ruby.ts` fills both in ahead of need. */
import { sha256 } from "@noble/hashes/sha2";
import { RubyVM } from "@ruby/wasm-wasi";
import { checksum } from "../../image/checksum.js";
import { RubyUnavailableError } from "../ruby-unavailable-error.js";
import type { RubyAssets, RubyPackage } from "../ruby-assets.js";
import { type Answer, downloadNow, isPage, ownFile } from "./download.js";
import { browserHost } from "./host.js";
import { readPackageText } from "./system.js";

/** What this thread has of one version of Ruby. */
export interface RubyStore {
  url: URL;
  image?: Uint8Array;
  module?: WebAssembly.Module;
  /** Instances that were made ahead, each waiting for its imports. */
  spares: ((imports: WebAssembly.Imports) => WebAssembly.Instance)[];
  onSpareTaken?: () => void;
}

const stores = new Map<string, RubyStore>();

export function storeOf({ version }: RubyPackage): RubyStore {
  return stores.get(version) ?? stores.set(version, { url: ownFile(`ruby-${version}.wasm`), spares: [] }).get(version)!;
}

/** Gives the module's bytes if they are exactly the described build's. */
export function verified(build: RubyPackage, { status, url, bytes }: Answer, digest?: Uint8Array): Buffer {
  const wanted = `dist/ruby+stdlib.wasm of ${build.package}@${build.release}`;
  if (status !== 200) throw new RubyUnavailableError(`${url} answered with status ${status}: serve ${wanted} there, or give \`rubyUrl\``);
  if (Buffer.from(digest ?? sha256(bytes)).toString("hex") !== build.sha256) throw new RubyUnavailableError(`${url} is not ${wanted}`);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function refuseOnPage(): never {
  throw new RubyUnavailableError("a page's own thread cannot wait for Ruby to start: first `await bridge.prepareRuby()`, or use a Worker");
}

export const rubyAssets: RubyAssets = {
  defaultVersion: () => undefined,
  // Only a download can tell.
  check() {},
  readModule: (build) => (isPage ? refuseOnPage() : verified(build, downloadNow(storeOf(build).url))),
  readScript: (name) => readPackageText(`ruby/${name}`),
  newBindings: () => new RubyVM(),
  blankHost: (files) => browserHost({ stdout() {}, stderr() {}, files }),
  checksum: { name: "sums", of: checksum },

  readImage(build, _key, read) {
    const { image } = storeOf(build);
    return image && read((into, position) => into.set(image.subarray(position, position + into.length)));
  },

  saveImage(build, _key, image) {
    storeOf(build).image = image;
    return true;
  },

  engine: {
    compile: (build, readCode) => storeOf(build).module ?? new WebAssembly.Module(readCode()),
    instantiate(build, module, imports) {
      if (!isPage) return new WebAssembly.Instance(module, imports);
      const { spares, onSpareTaken } = storeOf(build);
      const spare = spares.pop() ?? refuseOnPage();
      onSpareTaken?.();
      return spare(imports);
    },
  },

  // A page cannot set the engine's flags.
  neverOptimized: (action) => action(),
};
