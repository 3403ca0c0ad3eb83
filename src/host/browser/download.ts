/** Fetching bytes, at once or in the background. */

export const isPage = typeof document !== "undefined";

export interface Answer {
  status: number;
  /** After redirects. */
  url: string;
  bytes: Uint8Array;
}

/** Blocks, as a compiler that meets a `require` must. A page's own thread may ask only for text, so there each character is a byte. */
export function downloadNow(url: URL): Answer {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  if (isPage) request.overrideMimeType("text/plain; charset=x-user-defined");
  else request.responseType = "arraybuffer";
  request.send();
  const bytes = isPage ? Buffer.from(request.responseText, "latin1") : new Uint8Array(request.response as ArrayBuffer);
  return { status: request.status, url: request.responseURL, bytes };
}

export async function download(url: URL, onBytes: (count: number) => void = () => {}): Promise<Answer> {
  const response = await fetch(url);
  const pieces: Uint8Array[] = [];
  const reader = response.ok ? response.body?.getReader() : undefined;
  for (let count = 0, piece; (piece = (await reader?.read())?.value);) {
    pieces.push(piece);
    onBytes((count += piece.length));
  }
  return { status: response.status, url: response.url, bytes: Buffer.concat(pieces) };
}

/** A file that the build has put beside this script. */
export const ownFile = (name: string): URL => new URL(name, import.meta.url);
