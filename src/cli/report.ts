/** Says on stderr what stopped a command. */
import fs from "node:fs";
import { CompileFailure } from "../crystal/diagnostic.js";
import { renderDiagnostic } from "../crystal/render-diagnostic.js";
import { isTerminal } from "../crystal/runtime/system/streams.js";
import { GuestError, GuestExit } from "../exchange/errors.js";
import { errorReport } from "../wrap/report.js";
import { UsageError } from "./arguments.js";

const wantsColour = (): boolean => !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(2);

export function describeError(error: unknown): string {
  if (error instanceof CompileFailure) return renderDiagnostic(error.diagnostic, { colour: wantsColour() }).trimEnd();
  if (error instanceof GuestError) return errorReport(error);
  if (error instanceof UsageError) {
    return `Error: ${error.message}${error.command === null ? "" : `\nSee \`zoisite ${error.command ? `${error.command} ` : ""}--help\`.`}`;
  }
  if (!(error instanceof Error)) return `Error: ${String(error)}`;
  if (process.env.ZOISITE_DEBUG) return error.stack ?? error.message;
  const isFault = [TypeError, ReferenceError, SyntaxError].some((kind) => error instanceof kind) || error.message.startsWith("BUG");
  return `Error: ${error.message}${isFault ? "\nThis is a bug in zoisite. Please report it; ZOISITE_DEBUG=1 shows where it happened." : ""}`;
}

export function warn(text: string): void {
  try {
    fs.writeSync(2, `${text}\n`);
  } catch {
    // With stderr closed, the exit status is all that is left to tell.
  }
}

/** Gives the exit status. */
export function report(error: unknown): number {
  if (error instanceof GuestExit) return error.status;
  warn(describeError(error));
  return error instanceof UsageError ? 2 : 1;
}
