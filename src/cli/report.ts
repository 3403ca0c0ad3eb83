/** What a command itself prints, and how it says what stopped it. */
import { CompileFailure } from "../source/diagnostic.js";
import { renderDiagnostic } from "../source/render-diagnostic.js";
import { descriptorSink, isTerminal } from "../host/node/streams.js";
import { GuestError, GuestExit } from "../exchange/errors.js";
import { errorReport } from "../crystal-peer/report.js";
import { UsageError } from "./arguments.js";

const wantsColour = (): boolean => !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(2);

/** Node's words are "ENOSPC: no space left on device, write". */
function describeSystemError({ message, syscall, path }: NodeJS.ErrnoException): string {
  const reason = /^\w+: ([^,]+),/.exec(message)?.[1] ?? message;
  if (syscall === "uv_cwd") return `can't use the working directory: ${reason}`;
  return path === undefined ? `can't ${syscall}: ${reason}` : `can't use '${path}': ${reason}`;
}

export function describeError(error: unknown): string {
  if (error instanceof CompileFailure) return renderDiagnostic(error.diagnostic, { colour: wantsColour() }).trimEnd();
  if (error instanceof GuestError) return errorReport(error);
  if (error instanceof UsageError) {
    return `Error: ${error.message}${error.command === null ? "" : `\nSee \`zoisite ${error.command ? `${error.command} ` : ""}--help\`.`}`;
  }
  if (!(error instanceof Error)) return `Error: ${String(error)}`;
  if (process.env.ZOISITE_DEBUG) return error.stack ?? error.message;
  if ("syscall" in error) return `Error: ${describeSystemError(error as NodeJS.ErrnoException)}`;
  const isFault = [TypeError, ReferenceError, SyntaxError].some((kind) => error instanceof kind) || error.message.startsWith("BUG");
  return `Error: ${error.message}${isFault ? "\nThis is a bug in zoisite. Please report it; ZOISITE_DEBUG=1 shows where it happened." : ""}`;
}

export function print(text: string): void {
  descriptorSink(1, () => process.exit(0)).write(Buffer.from(`${text}\n`));
}

export function warn(text: string): void {
  try {
    descriptorSink(2, () => {}).write(Buffer.from(`${text}\n`));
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
