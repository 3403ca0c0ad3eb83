/** A browser's side of `host/system.ts`. */
import * as posix from "pathe";

declare const PACKAGE_TEXTS: Record<string, string>;

export const path = { ...posix, sep: "/" };

export const isAscii = (bytes: Uint8Array): boolean => bytes.every((byte) => byte < 0x80);

const strictDecoder = new TextDecoder("utf-8", { fatal: true });

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictDecoder.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Nothing is cached in a guest's files, so no guest can reach this. */
export const cacheFolder = (): string => "/.cache";

/** A page cannot force a collection. What is dropped is found after the browser has collected by itself. */
export function collectJavaScriptHeap(): void {}
export function endWeakHold(): void {}

/** The build puts the package's Ruby files in. */
export const readPackageText = (name: string): string => PACKAGE_TEXTS[name];

/** Only ending a Worker stops JavaScript, so a time limit here holds Ruby's own code and not the methods that it calls. */
export function runAtMost(_milliseconds: number, action: () => void): boolean {
  action();
  return true;
}

export const monotonicNanoseconds = (): bigint => BigInt(Math.round(performance.now() * 1e6));

/** A browser tells no processor time. The time since the thread started is its upper bound. */
export const cpuNanoseconds = monotonicNanoseconds;

/** Without shared memory, which needs special headers, a thread can block only by watching the clock. */
export function sleepBlocking(milliseconds: number): void {
  const end = performance.now() + milliseconds;
  while (performance.now() < end);
}

const MOST_RANDOM_BYTES = 1 << 16;

export function randomFill(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at += MOST_RANDOM_BYTES) crypto.getRandomValues(bytes.subarray(at, at + MOST_RANDOM_BYTES));
}

/** Zero where the browser does not tell. */
export const javaScriptHeapSize = (): number => (performance as { memory?: { usedJSHeapSize: number } }).memory?.usedJSHeapSize ?? 0;

export function pathOfUrl(url: URL): string {
  throw new TypeError(`in a browser a file is named by a path, not by a URL such as ${url.href}: give its folder as \`baseUrl\``);
}

/** The console takes whole lines, so a line waits for its end, or for the end of the task that wrote it. */
export function standardStream(stream: "stdout" | "stderr"): (bytes: Uint8Array) => void {
  const decoder = new TextDecoder();
  let pending = "";
  const show = (): void => {
    if (pending !== "") console[stream === "stdout" ? "log" : "error"]("%s", pending.replace(/\n$/, ""));
    pending = "";
  };
  return (bytes) => {
    pending += decoder.decode(bytes, { stream: true });
    if (pending.endsWith("\n")) show();
    else queueMicrotask(show);
  };
}
