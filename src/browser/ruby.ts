/** Gets Ruby ready without blocking: its image from the browser's cache or else from a Worker, and then its compiled module. */
import { isPage, ownFile } from "../host/browser/download.js";
import { rubyAssets, type RubyStore, storeOf } from "../host/browser/ruby-assets.js";
import { buildOf, type RubyBuild, RubyUnavailableError } from "../ruby-vm/builds/index.js";
import { ImageFile } from "../ruby-vm/image/image-file.js";
import { imageKey } from "../ruby-vm/image/index.js";

/** While ruby.wasm downloads, `bytes` have come. Then Ruby boots, once for each browser. */
export type RubyProgress = { stage: "download"; bytes: number } | { stage: "boot" };

export interface ImageRequest {
  version: string;
  url: string;
}

export type ImageNews = { progress: RubyProgress } | { image: Uint8Array } | { failure: string };

type OnProgress = (progress: RubyProgress) => void;

const CACHE = "zoisite-ruby";

function madeImage({ version }: RubyBuild, url: URL, onProgress: OnProgress): Promise<Uint8Array> {
  const worker = new Worker(ownFile("ruby-worker.js"), { type: "module" });
  return new Promise<Uint8Array>((resolve, reject) => {
    worker.onerror = () => reject(new RubyUnavailableError(`${ownFile("ruby-worker.js").href} could not be run`));
    worker.onmessage = ({ data }: MessageEvent<ImageNews>) => {
      if ("progress" in data) onProgress(data.progress);
      else if ("image" in data) resolve(data.image);
      else reject(new RubyUnavailableError(data.failure));
    };
    worker.postMessage({ version, url: url.href } satisfies ImageRequest);
  }).finally(() => worker.terminate());
}

const fileOf = (image: Uint8Array): ImageFile =>
  new ImageFile((into, position) => into.set(image.subarray(position, position + into.length)), rubyAssets.checksum);

/** One image is kept for each version. The cache may be missing, full or damaged, which costs only time. */
function cacheOf(build: RubyBuild): { read(): Promise<Uint8Array | undefined>; write(image: Uint8Array): Promise<void> } {
  const place = ownFile(`ruby-${build.version}.image`);
  const key = imageKey(build, rubyAssets);
  const sumOf = (image: Uint8Array): string => `${key} ${rubyAssets.checksum.of(image, 1)}`;
  return {
    async read() {
      const response = await (await caches.open(CACHE)).match(place);
      const image = response && new Uint8Array(await response.arrayBuffer());
      return image && response.headers.get("etag") === sumOf(image) ? image : undefined;
    },
    async write(image) {
      await (await caches.open(CACHE)).put(place, new Response(image as Uint8Array<ArrayBuffer>, { headers: { etag: sumOf(image) } }));
    },
  };
}

async function fill(store: RubyStore, build: RubyBuild, onProgress: OnProgress): Promise<void> {
  const cache = cacheOf(build);
  store.image ??= await cache.read().catch(() => undefined);
  if (!store.image) await cache.write((store.image = await madeImage(build, store.url, onProgress))).catch(() => {});
  store.module = await WebAssembly.compile(fileOf(store.image).readCode());
}

/** A page's own thread may not instantiate so large a module at once. So instances are made ahead, and get their imports later. */
async function addSpare({ module, spares }: RubyStore): Promise<void> {
  let bound: WebAssembly.Imports;
  const forwarders: WebAssembly.Imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module!)) {
    (forwarders[from] ??= {})[name] = (...args: unknown[]): unknown => (bound[from][name] as (...args: unknown[]) => unknown)(...args);
  }
  const instance = await WebAssembly.instantiate(module!, forwarders);
  spares.push((imports) => ((bound = imports), instance));
}

const filling = new Map<RubyStore, Promise<void>>();

/** Afterwards so many interpreters can start at once, and one more after each turn of the event loop. */
export async function prepareRuby(version: string | undefined, onProgress: OnProgress = () => {}, interpreters = 1): Promise<void> {
  const build = buildOf(version);
  const store = storeOf(build);
  if (!filling.has(store)) filling.set(store, fill(store, build, onProgress));
  try {
    await filling.get(store);
  } catch (error) {
    filling.delete(store);
    throw error;
  }
  if (!isPage) return;
  store.onSpareTaken = () => void (store.spares.length === 0 && addSpare(store).catch(() => {}));
  while (store.spares.length < interpreters) await addSpare(store);
}
