/** The errors of the Node API that the exchange does not already have. */
import { GuestError } from "../exchange/index.js";

/** Undefined in an application's bundle, where our frames cannot be told from its own. */
function ownFolder(): string | undefined {
  try {
    return import.meta.url.endsWith("/node/errors.js") ? new URL("..", import.meta.url).href : undefined;
  } catch {
    return undefined;
  }
}

/** The frames of the JavaScript that called the API, to follow the guest's in an error's stack. */
export function callerFrames(): string {
  const frames = String(new Error().stack).split("\n").slice(1);
  const folder = ownFolder();
  return frames.map((frame) => (folder && frame.includes(folder) ? "" : `\n${frame}`)).join("");
}

/** A guest called `exit` or `abort`. */
export class ExitError extends GuestError {
  override readonly name = "ExitError";

  constructor(
    readonly status: number,
    language: GuestError["language"],
  ) {
    super({ language, className: "SystemExit", message: `the guest exited with status ${status}` });
  }
}

/** A handle was given to a bridge other than its own. */
export class ForeignHandleError extends Error {
  override readonly name = "ForeignHandleError";
}

/** An option or an argument of the API is wrong. The message names it. */
export class OptionError extends TypeError {
  override readonly name = "OptionError";
}
