/**
 * Backtraces in Crystal's terms.
 *
 * Raising only captures V8's frames, which it keeps unformatted. When someone asks, each frame's
 * offset is looked up among the call sites of its script, and a site names the calls inlined at it.
 */
import { callSitesOf, type Trace } from "../host/traces.js";
import { SNIPPET_PATH } from "../image/call-text.js";
import type { SiteTable } from "../image/format.js";
import type { RuntimeContext } from "./context.js";

export { captureTrace, type Trace } from "../host/traces.js";

export interface Frame {
  file: string;
  line: number;
  column: number;
  name: string;
}

/** Where V8 says that a script's code is: a file, and the offset of the script's source in it. */
export interface ScriptPlace {
  file: string;
  start: number;
}

interface Registered extends ScriptPlace {
  sites: SiteTable | (() => SiteTable);
}

/** The index of the last offset that is not past the position, or -1. */
function stretchAt(offsets: readonly number[], position: number): number {
  let [low, high] = [0, offsets.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offsets[middle] <= position) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export class Backtraces {
  /** Set by the innermost `rescue` that is running: the tag of the exceptions that it will take and keep no hold of. */
  dropped: string | null = null;
  /** Whether the program itself has code that asks for a backtrace. */
  readByProgram = false;
  /** The scripts in each file, in order. Only a built program has several in one. */
  private readonly files = new Map<string, Registered[]>();
  private readonly fileOfScript = new Map<number, string>();

  constructor(private readonly context: RuntimeContext) {}

  register(script: number, { file, start }: ScriptPlace, sites: () => SiteTable): void {
    this.fileOfScript.set(script, file);
    this.files.set(file, [...(this.files.get(file) ?? []), { file, start, sites }]);
  }

  forget(script: number): void {
    this.files.delete(this.fileOfScript.get(script)!);
    this.fileOfScript.delete(script);
  }

  /** Innermost first. The library's own frames are left out. */
  framesOf(trace: Trace): Frame[] {
    const frames: Frame[] = [];
    for (const callSite of callSitesOf(trace)) {
      const position = callSite.getPosition();
      const script = this.files.get(callSite.getScriptNameOrSourceURL() ?? "")?.findLast(({ start }) => start <= position);
      if (script) this.addFrames(frames, script, position - script.start);
    }
    return frames;
  }

  /** Lines such as `app.cr:3:5 in 'Stack#pop'`, without the snippets that we compile ourselves. */
  linesOf(trace: Trace): string[] {
    const written = this.framesOf(trace).filter(({ file }) => file !== SNIPPET_PATH);
    return written.map(({ file, line, column, name }) => `${file}:${line}:${column} in '${name}'`);
  }

  private addFrames(found: Frame[], script: Registered, offset: number): void {
    if (typeof script.sites === "function") script.sites = script.sites();
    const { offsets, innermost, frames, names } = script.sites;
    const folder = `${this.context.host.cwd}/`;
    for (let at = innermost[stretchAt(offsets, offset)] ?? -1; at >= 0;) {
      const [file, line, column, method, outer] = frames[at];
      const path = names[file];
      found.push({ file: path.startsWith(folder) ? path.slice(folder.length) : path, line, column, name: names[method] });
      at = outer;
    }
  }
}
