/** A program in a URL's fragment, which no server sees: `v1.`, then its two texts as JSON, in raw DEFLATE and URL-safe Base64. */
import type { Program } from "./messages.js";

const VERSION = "1";
const MOST_BYTES = 1 << 20;

async function through(bytes: Uint8Array<ArrayBuffer>, coder: CompressionStream | DecompressionStream): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough(coder).getReader();
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0, piece; (piece = (await reader.read()).value); pieces.push(piece)) {
    if ((size += piece.length) > MOST_BYTES) throw new RangeError();
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

export async function fragmentOf({ crystal, ruby }: Program): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify({ crystal, ruby }));
  if (json.length > MOST_BYTES) throw new Error("A link holds at most 1 MiB of code.");
  const packed = Array.from(await through(json, new CompressionStream("deflate-raw")), (byte) => String.fromCharCode(byte));
  return `v${VERSION}.${btoa(packed.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Throws an Error that tells the visitor what is wrong with the link. */
export async function programIn(fragment: string): Promise<Program> {
  const [, version = VERSION, data = ""] = /^v(\d{1,9})\.(.*)$/.exec(fragment) ?? [];
  if (version !== VERSION) throw new Error(`This link has format ${version}, and this playground reads only format ${VERSION}.`);
  try {
    const packed = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
    const { crystal, ruby } = JSON.parse(new TextDecoder().decode(await through(packed, new DecompressionStream("deflate-raw"))));
    if (typeof crystal === "string" && typeof ruby === "string") return { crystal, ruby };
  } catch (error) {
    if (error instanceof RangeError) throw new Error("This link holds more than 1 MiB of code.");
  }
  throw new Error("This link is damaged. It may have been cut short.");
}
