/**
 * Keeps images in the user's cache folder, with V8's code for their long scripts.
 *
 * An image is saved as soon as its program is compiled. What is added later is saved when the process is idle or ends.
 */
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import type { Script, Step } from "../../image/format.js";
import type { Evaluated, ImageCache } from "../toolchain.js";
import { checksum } from "../../image/checksum.js";
import { cacheFolder, saveInCache } from "./cache-folder.js";
import { decodeImage, encodeImage } from "./image-file.js";

/** Each of eight folders is bounded by itself, so that saving an image looks at few files. */
const FOLDER_BITS = 3;
const BOUNDS = { prefix: "", files: 32, bytes: 64 << 20 };
/** V8 compiles a shorter script about as fast as it reads the code back. */
const SHORTEST_WITH_CODE = 40_000;
const SAVE_DELAY_MS = 1000;
const MOST_HASHED = 8000;

interface Image {
  key: Buffer;
  file: string;
  steps: readonly Step[];
  count: number;
}

/** What is known of a long script that belongs to a cached image. */
interface Code {
  image: Image;
  saved?: Buffer;
  /** Set while it runs without saved code. By the time that it is saved, V8 has compiled the functions that are used. */
  running?: vm.Script;
}

const codes = new WeakMap<Script, Code>();
const unsaved = new Set<Image>();
let timer: NodeJS.Timeout | undefined;

function codeOf(script: Script): Buffer | undefined {
  const code = codes.get(script);
  if (code?.running) [code.saved, code.running] = [code.running.createCachedData(), undefined];
  return code?.saved;
}

function save({ key, file, steps, count }: Image): void {
  saveInCache(file, encodeImage(key, steps.slice(0, count), codeOf), BOUNDS);
}

function saveAll(): void {
  for (const image of unsaved) save(image);
  unsaved.clear();
}

function saveSoon(image: Image): void {
  if (!timer) process.once("exit", saveAll);
  if (unsaved.size === 0) timer = setTimeout(saveAll, SAVE_DELAY_MS).unref();
  unsaved.add(image);
}

function noteScripts(image: Image, steps: readonly Step[]): void {
  for (const { additions } of steps)
    for (const script of additions.scripts ?? []) if (script.source.length >= SHORTEST_WITH_CODE) codes.set(script, { image });
}

export function evaluate(script: Script): Evaluated {
  const file = `crystal:${script.id}`;
  const code = codes.get(script);
  const compiled = new vm.Script(script.source, { filename: file, cachedData: code?.saved });
  if (code && (!code.saved || compiled.cachedDataRejected)) {
    code.running = compiled;
    saveSoon(code.image);
  }
  return { file, start: 0, define: compiled.runInThisContext() as Evaluated["define"] };
}

/** Reads only so much of a long question. Two programs with one hash merely take each other's place. */
function sampledHash(question: string, seed: number): number {
  const stride = Math.ceil(question.length / MOST_HASHED);
  let hash = seed ^ question.length;
  for (let at = 0; at < question.length; at += stride) hash = Math.imul(hash ^ question.charCodeAt(at), 0x01000193);
  return hash;
}

/** `realm` is all that an image depends on besides the program's own settings. Images of different realms are never mixed. */
export function imageCache(realm: () => string): ImageCache {
  return {
    open(settings, question) {
      const key = Buffer.from(`${realm()}\n${settings}`);
      const hash = sampledHash(question, checksum(key)) >>> 0;
      const file = path.join(
        cacheFolder(),
        "images",
        String(Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> (32 - FOLDER_BITS)),
        hash.toString(16),
      );
      const image: Image = { key, file, steps: [], count: 0 };
      return {
        read() {
          try {
            const saved = new Map<Script, Buffer>();
            const steps = decodeImage(fs.readFileSync(file), key, (script, code) => saved.set(script, code)) ?? [];
            noteScripts(Object.assign(image, { steps, count: steps.length }), steps);
            for (const [script, code] of saved) codes.set(script, { image, saved: code });
            touch(file);
            return steps.slice();
          } catch {
            return [];
          }
        },
        write(steps, count) {
          noteScripts(Object.assign(image, { steps, count }), [steps[count - 1]]);
          if (count === 1) save(image);
          else saveSoon(image);
        },
        remove() {
          unsaved.delete(image);
          fs.rm(file, () => {});
        },
      };
    },
  };
}

/** The images that were used longest ago are the first to go. */
function touch(file: string): void {
  try {
    fs.utimesSync(file, new Date(), new Date());
  } catch {
    // The cache may be read-only.
  }
}
