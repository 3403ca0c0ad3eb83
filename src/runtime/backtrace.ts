/**
 * Backtraces in Crystal's terms.
 *
 * Raising only captures V8's frames, which it keeps unformatted. When someone asks, each frame's
 * offset is looked up among the call sites of its script, and a site names the calls inlined at it.
 */
import { writtenSpan } from "../crystal/source.js";
import type { Span } from "../crystal/source.js";
import type { RuntimeContext } from "./context.js";
import { FRAME_LIMIT } from "./fault.js";

export interface InlinedCall {
  name: string;
  call: Span;
  outer: InlinedCall | undefined;
}

export interface Site {
  span: Span;
  method: string;
  inlined: InlinedCall | undefined;
  frames?: Frame[];
}

export interface Frame {
  file: string;
  line: number;
  column: number;
  name: string;
}

/** `offsets` ascend, and say where in the script each site starts. */
export interface SiteTable {
  offsets: readonly number[];
  sites: readonly (Site | undefined)[];
}

/** An Error, or what `captureTrace` gives. */
export interface Trace {
  stack?: unknown;
}

const SCRIPT_PREFIX = "crystal:";

export function captureTrace(frames = FRAME_LIMIT): Trace {
  const trace = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = frames;
  Error.captureStackTrace(trace, captureTrace);
  Error.stackTraceLimit = limit;
  return trace;
}

function callSitesOf(trace: Trace): NodeJS.CallSite[] {
  const prepare = Error.prepareStackTrace;
  Error.prepareStackTrace = (_, frames) => frames;
  const { stack } = trace;
  Error.prepareStackTrace = prepare;
  return Array.isArray(stack) ? (stack as NodeJS.CallSite[]) : [];
}

function siteAt({ offsets, sites }: SiteTable, position: number): Site | undefined {
  let [low, high] = [0, offsets.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offsets[middle] <= position) low = middle + 1;
    else high = middle;
  }
  return sites[low - 1];
}

export class Backtraces {
  /** Set by the innermost `rescue` that is running: the tag of the exceptions that it will take and keep no hold of. */
  dropped: string | null = null;
  /** Whether the program itself has code that asks for a backtrace. */
  readByProgram = false;
  private readonly tables = new Map<string, SiteTable>();
  private registered = 0;

  constructor(private readonly context: RuntimeContext) {}

  /** Gives the file name to compile the script under. */
  register(table: SiteTable): string {
    const name = `${SCRIPT_PREFIX}${this.registered++}`;
    this.tables.set(name, table);
    return name;
  }

  forget(name: string): void {
    this.tables.delete(name);
  }

  /** Innermost first. The library's own frames are left out. */
  framesOf(trace: Trace): Frame[] {
    const frames: Frame[] = [];
    for (const callSite of callSitesOf(trace)) {
      const table = this.tables.get(callSite.getFileName() ?? "");
      const site = table && siteAt(table, callSite.getPosition());
      if (site) frames.push(...(site.frames ??= this.framesAt(site)));
    }
    return frames;
  }

  /** Lines such as `app.cr:3:5 in 'Stack#pop'`, without the snippets that we compile ourselves. */
  linesOf(trace: Trace): string[] {
    const written = this.framesOf(trace).filter(({ file }) => file !== "<bridge>");
    return written.map(({ file, line, column, name }) => `${file}:${line}:${column} in '${name}'`);
  }

  private framesAt(site: Site): Frame[] {
    const frames: Frame[] = [];
    const folder = `${this.context.host.cwd}/`;
    const add = (span: Span, name: string): void => {
      const { source, start } = writtenSpan(span);
      const file = source.path.startsWith(folder) ? source.path.slice(folder.length) : source.path;
      if (!source.library) frames.push({ file, ...source.position(start), name });
    };
    let { span, inlined } = site;
    for (; inlined; span = inlined.call, inlined = inlined.outer) add(span, inlined.name);
    add(span, site.method);
    return frames;
  }
}
