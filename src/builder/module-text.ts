/** Writes an image as JavaScript, with a source map from its scripts to the Crystal that they came from. */
import path from "node:path";
import { encode } from "@jridgewell/sourcemap-codec";
import type { SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { BuiltScript, BuiltStep } from "../built/image.js";
import { stringLiteral } from "../image/escape.js";
import type { Script, SiteTable, Step } from "../image/format.js";

/** The variable that holds the BuiltModule. */
export const MODULE = "$builtModule";

interface Placed {
  start: number;
  sites: SiteTable;
}

export class ImageText {
  /** It must be the start of the module, since backtraces go by offsets. */
  readonly text: string;
  private readonly placed: Placed[] = [];

  /** Backtraces give files relative to `folder`, so that the module says nothing of where it was built. */
  constructor(steps: readonly Step[], flags: readonly string[], folder: string) {
    let text = "const $definitions = [];\n";
    const place = ({ id, source, imports, functions, sites }: Script): BuiltScript => {
      text += `$definitions[${id}] = `;
      const [start, table] = [text.length, sites()];
      text += `${source};\n`;
      // What follows the script in the module is not Crystal.
      table.offsets.push(source.length);
      table.innermost.push(-1);
      this.placed.push({ start, sites: table });
      const files = new Set(table.frames.map(([file]) => file));
      const names = table.names.map((name, index) => (files.has(index) ? path.relative(folder, path.resolve(folder, name)) : name));
      return { id, imports, functions, start, length: source.length, sites: JSON.stringify({ ...table, names }) };
    };
    const built = steps.map((step): BuiltStep => ({
      ...step,
      additions: { ...step.additions, scripts: step.additions.scripts?.map(place) },
    }));
    // V8 parses JSON much faster than the same value as code. Single quotes spare escaping all the double ones.
    const data = stringLiteral(JSON.stringify({ flags, steps: built }))
      .slice(1, -1)
      .replace(/\\.|'/g, (piece) => QUOTES[piece] ?? piece);
    this.text = `${text}const ${MODULE} = { ...JSON.parse('${data}'), url: import.meta.url, definitions: $definitions };\n`;
  }

  /** `textOf` gives a Crystal file's text, if it is a file. */
  sourceMap(file: string, textOf: (source: string) => string | undefined): string {
    const lines: SourceMapSegment[][] = [[]];
    const sources = new Map<string, number>();
    let lineStart = 0;
    for (const { start, sites } of this.placed) {
      sites.offsets.forEach((offset, index) => {
        for (let end; (end = this.text.indexOf("\n", lineStart)) < start + offset; lineStart = end + 1) lines.push([]);
        const column = start + offset - lineStart;
        const frame = sites.frames[sites.innermost[index]];
        const source = frame && sites.names[frame[0]];
        if (frame && !sources.has(source)) sources.set(source, sources.size);
        lines.at(-1)!.push(frame ? [column, sources.get(source)!, frame[1] - 1, frame[2] - 1] : [column]);
      });
    }
    return JSON.stringify({
      version: 3,
      file: path.basename(file),
      sources: [...sources.keys()].map((source) => path.relative(path.dirname(file), source).replaceAll(path.sep, "/")),
      sourcesContent: [...sources.keys()].map((source) => textOf(source) ?? null),
      names: [],
      mappings: encode(lines),
    });
  }
}

const QUOTES: Record<string, string | undefined> = { '\\"': '"', "'": "\\'" };
