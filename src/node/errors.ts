/** The errors of the Node API that the exchange does not already have. */
import { GuestError } from "../exchange/index.js";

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
