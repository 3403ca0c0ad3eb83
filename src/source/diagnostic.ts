/** Compile errors as data: what is wrong, where, how the compiler got there, and what to do next. */
import { spanOf } from "./source.js";
import type { Span } from "./source.js";

export interface Diagnostic {
  severity: "error" | "warning";
  /** Crystal's wording where it has one. The first line stands alone; further lines give detail. */
  message: string;
  span?: Span;
  hint?: string;
  /** The calls and expansions that led here, innermost first. */
  trace: { message: string; span: Span }[];
}

const IS_FAILURE = Symbol.for("zoisite.CompileFailure");

export class CompileFailure extends Error {
  readonly [IS_FAILURE] = true;

  /** The compiler is a bundle of its own, with its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): value is CompileFailure {
    return value instanceof Error && IS_FAILURE in value;
  }

  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function fail(span: Span | undefined, message: string, hint?: string): never {
  const at = span && spanOf(span);
  throw new CompileFailure({ severity: "error", message, span: at, hint, trace: [] });
}

/** A type that grew without end has a name of many pages. */
const MAX_TRACE_TEXT = 400;

/** Adds a step to the trace of a compile error on its way out, and returns the error. */
export function traced(error: unknown, span: Span, message: string): unknown {
  if (error instanceof CompileFailure) {
    const shown = message.length > MAX_TRACE_TEXT ? `${message.slice(0, MAX_TRACE_TEXT)}...'` : message;
    error.diagnostic.trace.push({ message: shown, span: spanOf(span) });
  }
  return error;
}

/** Two neighbours that changed places count as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1), swapped);
    }
  }
  return rows[a.length][b.length];
}

/** The candidate nearest to a misspelt name, allowing one edit for every five characters. */
export function similarName(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.min(Math.ceil(name.length / 5), name.length - 1);
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > limit) continue;
    const distance = editDistance(name, candidate);
    if (distance <= limit) [best, limit] = [candidate, distance - 1];
  }
  return best;
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const similar = similarName(name, candidates);
  return similar === undefined ? undefined : `Did you mean '${similar}'?`;
}
