/**
 * Backtraces in Crystal's terms.
 *
 * Raising only captures V8's frames, which it keeps unformatted. When someone asks, each frame's
 * offset is looked up among the call sites of its script, and a site names the calls inlined at it.
 */
import { writtenSpan } from "../source.js";
import type { Span } from "../source.js";
import type { RuntimeContext } from "./context.js";

export interface InlinedCall {
  name: string;
  call: Span;
  outer: InlinedCall | undefined;
}

export interface Site {
  span: Span;
  method: string;
  inlined: InlinedCall | undefined;
}

/** `offsets` ascend, and say where in the script each site starts. */
export interface SiteTable {
  offsets: readonly number[];
  sites: readonly Site[];
}

/** An Error, or what `captureTrace` gives. */
export interface Trace {
  stack?: unknown;
}

const FRAME_LIMIT = 32;
const SCRIPT_PREFIX = "crystal:";

export function captureTrace(): Trace {
  const trace = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = FRAME_LIMIT;
  Error.captureStackTrace(trace, captureTrace);
  Error.stackTraceLimit = limit;
  return trace;
}

function framesOf(trace: Trace): NodeJS.CallSite[] {
  const prepare = Error.prepareStackTrace;
  Error.prepareStackTrace = (_, frames) => frames;
  const { stack } = trace;
  Error.prepareStackTrace = prepare;
  return Array.isArray(stack) ? (stack as NodeJS.CallSite[]) : [];
}

export class Backtraces {
  private readonly tables = new Map<string, SiteTable>();

  constructor(private readonly context: RuntimeContext) {}

  /** Gives the file name to compile the script under. */
  register(table: SiteTable): string {
    const name = `${SCRIPT_PREFIX}${this.tables.size}`;
    this.tables.set(name, table);
    return name;
  }

  /** Lines such as `app.cr:3:5 in 'Stack#pop'`, innermost first. The library's own frames are left out. */
  linesOf(trace: Trace): string[] {
    const lines: string[] = [];
    for (const frame of framesOf(trace)) {
      const table = this.tables.get(frame.getFileName() ?? "");
      const site = table?.sites[table.offsets.findLastIndex((offset) => offset <= frame.getPosition())];
      if (!site) continue;
      let { span, inlined } = site;
      for (; inlined; span = inlined.call, inlined = inlined.outer) this.addLine(lines, span, inlined.name);
      this.addLine(lines, span, site.method);
    }
    return lines;
  }

  private addLine(lines: string[], span: Span, method: string): void {
    const { source, start } = writtenSpan(span);
    if (source.library) return;
    const { line, column } = source.position(start);
    const folder = `${this.context.host.cwd}/`;
    lines.push(`${source.path.startsWith(folder) ? source.path.slice(folder.length) : source.path}:${line}:${column} in '${method}'`);
  }
}
