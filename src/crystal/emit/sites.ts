/** The table that maps a script's calls back to the user's Crystal. */
import type { SiteTable } from "../../image/format.js";
import type { Expansion, Origin } from "../passes/terms/term.js";
import { writtenSpan } from "../../source/source.js";
import type { Span } from "../../source/source.js";

export interface Site extends Origin {
  method: string;
}

/** `offsets` ascend, and say where each site starts. The library's own frames are left out. */
export function siteTable(offsets: readonly number[], sites: readonly (Site | undefined)[]): SiteTable {
  const table: SiteTable = { offsets: [], innermost: [], frames: [], names: [] };
  const names = new Map<string, number>();
  const callers = new Map<Expansion, number>();
  const indexOf = (name: string): number => names.get(name) ?? names.set(name, table.names.push(name) - 1).get(name)!;

  function frameAt(span: Span, inlined: Expansion | undefined, method: string): number {
    const outer = inlined ? callerOf(inlined, method) : -1;
    const { source, start } = writtenSpan(span);
    if (source.library) return outer;
    const { line, column } = source.position(start);
    return table.frames.push([indexOf(source.path), line, column, indexOf(inlined?.name ?? method), outer]) - 1;
  }

  function callerOf(inlined: Expansion, method: string): number {
    let frame = callers.get(inlined);
    if (frame === undefined) callers.set(inlined, (frame = frameAt(inlined.call, inlined.outer, method)));
    return frame;
  }

  sites.forEach((site, index) => {
    const frame = site ? frameAt(site.span, site.inlined, site.method) : -1;
    if (frame === (table.innermost.at(-1) ?? -1)) return;
    table.offsets.push(offsets[index]);
    table.innermost.push(frame);
  });
  return table;
}
