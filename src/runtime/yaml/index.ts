/** The natives of `require "yaml"`: the `yaml` package parses, and its tree becomes the events that Crystal's API has. */
import type * as Yaml from "yaml";
import type { RuntimeContext } from "../context.js";
import { fromText, toText } from "../strings.js";
import type { Str } from "../strings.js";

/** As YAML::EventKind, where NONE here stands for a mistake. */
const [MISTAKE, STREAM_START, STREAM_END, DOCUMENT_START, DOCUMENT_END] = [0, 1, 2, 3, 4];
const [ALIAS, SCALAR, SEQUENCE_START, SEQUENCE_END, MAPPING_START, MAPPING_END] = [5, 6, 7, 8, 9, 10];
const SCALAR_STYLES = ["", "PLAIN", "QUOTE_SINGLE", "QUOTE_DOUBLE", "BLOCK_LITERAL", "BLOCK_FOLDED"];
const [BLOCK, FLOW] = [1, 2];
const MAX_NESTING = 512;

interface Event {
  kind: number;
  value: Str;
  tag: Str | null;
  anchor: Str | null;
  style: number;
  /** The line and column of the start, then of the end. */
  place: number[];
}

class Reader {
  readonly events: Event[] = [];
  private readonly lines: Yaml.LineCounter;

  constructor(
    private readonly yaml: typeof Yaml,
    private readonly text: string,
  ) {
    this.lines = new yaml.LineCounter();
  }

  read(): void {
    const { text } = this;
    const options = {
      schema: "failsafe",
      resolveKnownTags: false,
      uniqueKeys: false,
      prettyErrors: false,
      lineCounter: this.lines,
    } as const;
    const documents = this.yaml.parseAllDocuments(text, options);
    this.add(STREAM_START, 0, 0);
    for (const {
      errors: [error],
      contents,
      range,
    } of documents) {
      if (error)
        return this.mistake(/call stack/.test(error.message) ? `Nesting of ${MAX_NESTING + 1} is too deep` : error.message, error.pos[0]);
      this.add(DOCUMENT_START, range[0], range[0]);
      this.node(contents, range[0], 1);
      this.add(DOCUMENT_END, range[1], range[1]);
    }
    this.add(STREAM_END, text.length, text.length);
  }

  private mistake(message: string, at: number): void {
    this.add(MISTAKE, at, at, { value: fromText(message) });
  }

  private add(kind: number, start: number, end: number, details?: Partial<Event>): void {
    const place = [start, end]
      .map((offset) => this.lines.linePos(offset))
      .flatMap(({ line, col }) => [Math.max(line, 1), line === 0 ? 1 : col]);
    this.events.push({ kind, value: "", tag: null, anchor: null, style: 0, place, ...details });
  }

  /** A missing node, as after `key:`, is an empty plain scalar at `near`. */
  private node(node: unknown, near: number, depth: number): void {
    const { yaml } = this;
    if (!yaml.isNode(node)) return this.add(SCALAR, near, near, { style: 1 });
    const [start, end] = node.range ?? [near, near];
    if (yaml.isAlias(node)) return this.add(ALIAS, start, end, { anchor: fromText(node.source) });
    const labels = { tag: node.tag ? fromText(node.tag) : null, anchor: node.anchor ? fromText(node.anchor) : null };
    if (yaml.isScalar(node)) {
      // The package ends a block scalar with a line break even where the input has none.
      const cutShort = node.type?.startsWith("BLOCK") && end >= this.text.length && !this.text.endsWith("\n");
      const value = fromText(cutShort ? node.source!.replace(/\n$/, "") : (node.source ?? ""));
      return this.add(SCALAR, start, end, { ...labels, value, style: SCALAR_STYLES.indexOf(node.type ?? "PLAIN") });
    }
    if (depth > MAX_NESTING) return this.mistake(`Nesting of ${depth} is too deep`, start);
    const isMapping = yaml.isMap(node);
    this.add(isMapping ? MAPPING_START : SEQUENCE_START, start, start, { ...labels, style: node.flow ? FLOW : BLOCK });
    for (const item of node.items)
      for (const part of yaml.isPair(item) ? [item.key, item.value] : [item]) this.node(part, start, depth + 1);
    this.add(isMapping ? MAPPING_END : SEQUENCE_END, end, end);
  }
}

export function events({ host }: RuntimeContext, text: Str): Event[] {
  const reader = new Reader(host.platform.dependency("yaml") as typeof Yaml, toText(text));
  reader.read();
  return reader.events;
}
