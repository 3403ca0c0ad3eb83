/** A compile error as a host sees it: plain data, which holds nothing of the compiler and can cross to another process. */
import type { CompileFailure } from "../source/diagnostic.js";
import { diagnosticData, renderDiagnostic } from "../source/render-diagnostic.js";

export interface CompileDiagnostic {
  severity: "error" | "warning";
  message: string;
  file?: string;
  line?: number;
  column?: number;
  hint?: string;
}

/** Crystal code did not compile. The message is what the command line would print. */
export class CompileError extends Error {
  override readonly name = "CompileError";

  constructor(
    message: string,
    readonly diagnostics: CompileDiagnostic[],
  ) {
    super(message);
  }

  /** @internal */
  static from({ diagnostic }: CompileFailure): CompileError {
    return new CompileError(renderDiagnostic(diagnostic).trimEnd(), [diagnosticData(diagnostic)]);
  }
}
