/** The Worker that downloads ruby.wasm and boots it into an image. The memory that this takes ends with it. */
import { download } from "../host/browser/download.js";
import { rubyAssets, verified } from "../host/browser/ruby-assets.js";
import { buildOf } from "../ruby-vm/builds/index.js";
import { makeImage } from "../ruby-vm/image/index.js";
import type { ImageNews, ImageRequest } from "./ruby.js";

const tell = (news: ImageNews, transfer: Transferable[] = []): void => postMessage(news, { transfer });

onmessage = async ({ data: { version, url } }: MessageEvent<ImageRequest>) => {
  try {
    const build = buildOf(version);
    const answer = await download(new URL(url), (bytes) => tell({ progress: { stage: "download", bytes } })).catch((error: Error) => {
      throw new Error(`${url} could not be downloaded: ${error.message}`);
    });
    // Only a page from HTTPS or from this machine has `subtle`.
    const digest = await crypto.subtle?.digest("SHA-256", answer.bytes as Uint8Array<ArrayBuffer>);
    const stock = verified(build, answer, digest && new Uint8Array(digest));
    tell({ progress: { stage: "boot" } });
    const image = makeImage(stock, build, rubyAssets);
    tell({ image }, [image.buffer as ArrayBuffer]);
  } catch (error) {
    tell({ failure: (error as Error).message });
  }
};
