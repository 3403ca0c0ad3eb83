/** Source text and positions in it. Offsets count UTF-16 units; lines and columns start at 1. */

export interface Span {
  source: Source;
  start: number;
  end: number;
}

export interface Position {
  line: number;
  column: number;
}

/** Where a macro's output came from. */
export interface MacroOrigin {
  macroName: string;
  call: Span;
  /** Stretches of the output that were pasted from the user's own nodes, so errors can point at those. */
  pasted?: { start: number; end: number; from: Span; /** The text is unchanged, so offsets carry over. */ exact?: boolean }[];
}

export class Source {
  private lineStarts: number[] | undefined;

  constructor(
    readonly path: string,
    /** The text, or a function that reads it if it is ever needed. */
    private content: string | (() => string),
    /** Part of our own library: only such code may reach the runtime's natives. */
    readonly library = false,
    readonly expansion?: MacroOrigin,
  ) {}

  get text(): string {
    return typeof this.content === "string" ? this.content : (this.content = this.content());
  }

  position(offset: number): Position {
    const starts = this.starts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: [...this.text.slice(starts[low], offset)].length + 1 };
  }

  lineText(line: number): string {
    const starts = this.starts();
    return this.text.slice(starts[line - 1], (starts[line] ?? this.text.length + 1) - 1);
  }

  private starts(): number[] {
    if (this.lineStarts) return this.lineStarts;
    const starts = [0];
    for (let at = this.text.indexOf("\n"); at >= 0; at = this.text.indexOf("\n", at + 1)) starts.push(at + 1);
    return (this.lineStarts = starts);
  }
}

export const spanOf = ({ source, start, end }: Span): Span => ({ source, start, end });

/** The place in a real file that a span stands for: itself, the node that a macro pasted, or the macro's call. */
export function writtenSpan(span: Span): Span {
  const { expansion } = span.source;
  if (!expansion) return span;
  const piece = expansion.pasted?.find(({ start, end }) => start <= span.start && span.start < end);
  if (piece?.exact) {
    const shift = piece.from.start - piece.start;
    return writtenSpan({ source: piece.from.source, start: span.start + shift, end: Math.min(span.end + shift, piece.from.end) });
  }
  return writtenSpan(piece?.from ?? expansion.call);
}

/** The standard library, as the pack that the build made of it. */
export interface PackedLibrary {
  /** The folder of the library's sources, which paths in errors point into. */
  readonly root: string;
  pathOf(name: string): string;
  contains(file: string): boolean;
  readPart(offset: number, length: number): string;
}

/** How the compiler reaches files. It does no I/O of its own, so a sandbox can refuse any of these. */
export interface SourceLoader {
  /** The decoded text, or undefined if there is no such file. */
  read(path: string): string | undefined;
  /** The entries of a folder, or undefined if there is no such folder. */
  list(path: string): { name: string; isFolder: boolean }[] | undefined;
  env(name: string): string | undefined;
  /** Runs a macro's shell command. Absent where no process may start. `failure` says how it ended, if not with status 0. */
  runCommand?(command: string): { failure?: string; stdout: string; stderr: string };
  /** What relative paths start from. */
  readonly cwd: string;
  /** The operating system as Node names it, which decides `flag?(:linux)` and the like. */
  readonly platform: string;
  readonly library: PackedLibrary;
  /** Folders that hold shards, such as `./lib`. */
  readonly shardRoots: string[];
}
