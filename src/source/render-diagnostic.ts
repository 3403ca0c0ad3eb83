/** Showing a diagnostic: as text for a terminal, and as plain data for other programs. */
import type { Diagnostic } from "./diagnostic.js";
import { writtenSpan } from "./source.js";
import type { Span } from "./source.js";

export interface ShownPosition {
  file: string;
  line: number;
  column: number;
}

export interface DiagnosticData extends Partial<ShownPosition> {
  severity: Diagnostic["severity"];
  message: string;
  hint?: string;
  sourceLine?: string;
  /** The expansions and calls that led to the error, innermost first. */
  trace: (ShownPosition & { message: string })[];
}

const MAX_TRACE = 12;
const MAX_LINE = 160;
const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

type Paint = (style: keyof typeof STYLES, text: string) => string;

function shownPosition(span: Span): ShownPosition {
  const { source, start } = writtenSpan(span);
  return { file: source.path, ...source.position(start) };
}

/** The span to show first: the error's own, or if that is in the library, the nearest call in the user's code. */
function leadingSpan({ span, trace }: Diagnostic): Span | undefined {
  const spans = [...(span ? [span] : []), ...trace.map((step) => step.span)].map(writtenSpan);
  return spans.find(({ source }) => !source.library) ?? spans[0];
}

function stepsOf({ span, trace }: Diagnostic): Diagnostic["trace"] {
  const expansions: Diagnostic["trace"] = [];
  for (let expansion = span?.source.expansion; expansion; expansion = expansion.call.source.expansion) {
    if (expansion.macroName) expansions.push({ message: `expanding macro '${expansion.macroName}'`, span: expansion.call });
  }
  return [...expansions, ...trace];
}

export function diagnosticData(diagnostic: Diagnostic): DiagnosticData {
  const { severity, message, hint } = diagnostic;
  const span = leadingSpan(diagnostic);
  const place = span && shownPosition(span);
  return {
    severity,
    message,
    ...(hint === undefined ? {} : { hint }),
    ...(span && place && { ...place, sourceLine: span.source.lineText(place.line) }),
    trace: stepsOf(diagnostic).map((step) => ({ message: step.message, ...shownPosition(step.span) })),
  };
}

function locationText(span: Span): string {
  const { file, line, column } = shownPosition(span);
  if (writtenSpan(span).source.library) return `${file.replace(/^.*[\\/](?=stdlib[\\/])/, "")}:${line}:${column}`;
  // A web page has no working directory.
  const here = globalThis.process?.cwd();
  const isBelow = here !== undefined && file.startsWith(here) && /[\\/]/.test(file.charAt(here.length));
  return `${isBelow ? file.slice(here.length + 1) : file}:${line}:${column}`;
}

/** Control characters in source must not reach the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, (char) => (char === "\t" ? " " : "\ufffd"));

/** The columns that text takes: two for an East Asian or emoji character, none for a combining mark. */
function widthOf(text: string): number {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;
  return [...text.replace(/\p{M}/gu, "").replace(wide, "..")].length;
}

/** The span's first line with a mark under the span. A very long line is cut down to the part around it. */
function excerpt({ source, start, end }: Span, paint: Paint): string[] {
  const { line, column } = source.position(start);
  const chars = [...source.lineText(line)];
  const from = chars.length > MAX_LINE ? Math.max(0, column - 1 - MAX_LINE / 2) : 0;
  const before = printable((from > 0 ? "..." : "") + chars.slice(from, column - 1).join("")).trimStart();
  const rest = printable(chars.slice(column - 1, from + MAX_LINE).join(""));
  const marked = widthOf(rest.slice(0, Math.max(0, end - start)).trimEnd());
  const gutter = ` ${line} | `;
  return [
    paint("dim", gutter) + before + rest + (chars.length > from + MAX_LINE ? "..." : ""),
    " ".repeat(gutter.length + widthOf(before)) + paint("green", "^".padEnd(marked, "~")),
  ];
}

/** The code that has the error, when that is not what the user wrote: a macro's output, or the library. */
function innerExcerpt(span: Span, leading: Span, paint: Paint): string[] {
  const lineOf = ({ source, start }: Span): string => source.lineText(source.position(start).line).trim();
  if (lineOf(span) === lineOf(leading)) return [];
  const isGenerated = span.source.expansion !== undefined && lineOf(span) !== lineOf(writtenSpan(span));
  return [
    "",
    `In ${isGenerated ? "the code that a macro wrote at " : ""}${locationText(span)}`,
    "",
    ...excerpt(isGenerated ? span : writtenSpan(span), paint),
  ];
}

function traceLines(steps: Diagnostic["trace"]): string[] {
  const lines = steps
    .map(({ message, span }) => `  ${message} at ${locationText(span)}`)
    .filter((line, index, all) => line !== all[index - 1]);
  if (lines.length <= MAX_TRACE) return lines;
  return [...lines.slice(0, MAX_TRACE / 2), `  ... ${lines.length - MAX_TRACE} more`, ...lines.slice(-MAX_TRACE / 2)];
}

/** The text ends with a newline. */
export function renderDiagnostic(diagnostic: Diagnostic, { colour = false }: { colour?: boolean } = {}): string {
  const paint: Paint = (style, text) => (colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const { severity, span, hint } = diagnostic;
  const leading = leadingSpan(diagnostic);
  const [headline, ...detail] = diagnostic.message.split("\n");
  const label = severity === "error" ? paint("red", "Error:") : paint("yellow", "Warning:");
  const lines = leading ? [`In ${locationText(leading)}`, "", ...excerpt(leading, paint)] : [];
  lines.push(`${label} ${paint("bold", headline)}`, ...detail);
  if (hint) lines.push("", paint("yellow", hint));
  if (span && leading) lines.push(...innerExcerpt(span, leading, paint));
  const trace = traceLines(stepsOf(diagnostic));
  if (trace.length > 0) lines.push("", ...trace.map((line) => paint("dim", line)));
  return `${lines.join("\n")}\n`;
}
