/** What a program that a macro runs is given. */
import type { Host, Output } from "../host/host.js";
import type { Step } from "../image/format.js";
import { fromBytes, toText } from "../runtime/strings.js";
import type { CachedImage, ImageCache } from "../host/toolchain.js";

/** Keeps images in memory too, since the cache behind may be unwritable or slow to write. */
export function remembering(behind: ImageCache | undefined): ImageCache {
  const opened = new Map<string, CachedImage>();
  function remembered(cached: CachedImage | undefined): CachedImage {
    let kept: Step[] = cached?.read() ?? [];
    return {
      read: () => kept.slice(),
      write(steps, count) {
        kept = steps.slice(0, count);
        cached?.write(steps, count);
      },
      remove() {
        kept = [];
        cached?.remove();
      },
    };
  }
  return {
    open(settings, question) {
      const key = settings + question;
      return opened.get(key) ?? opened.set(key, remembered(behind?.open(settings, question))).get(key)!;
    },
  };
}

/** The same machine, with these arguments, no input, and outputs that are kept. What the program changes stays its own. */
export function capturingHost(host: Host, argv: string[]): { host: Host; printed(): { stdout: string; stderr: string } } {
  const bytes = { stdout: "", stderr: "" };
  const output = (name: keyof typeof bytes): Output => ({
    isTerminal: false,
    write(data) {
      if (typeof data === "string") bytes[name] += data;
      else for (const byte of data) bytes[name] += String.fromCharCode(byte);
    },
    flush() {},
  });
  const stdin = { isTerminal: false, read: (): number => 0 };
  return {
    host: { ...host, argv, stdin, env: new Map(host.env), stdout: output("stdout"), stderr: output("stderr") },
    printed: () => ({ stdout: toText(fromBytes(bytes.stdout)), stderr: toText(fromBytes(bytes.stderr)) }),
  };
}
