/** The protocol's error codes and limits. */

export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
export const INVALID_PARAMS = -32602;
export const INTERNAL_ERROR = -32603;
export const GUEST_RAISED = -32000;
export const COMPILE_ERROR = -32001;
export const STALE_HANDLE = -32002;
export const LIMIT = -32003;
/** A `break` or `throw` is passing through: `ensure` runs, `rescue` does not. */
export const UNWINDING = -32004;

export const MAX_LINE_BYTES = 128 * 2 ** 20;

/** A fault in a message, as opposed to one in the code that it ran. */
export class ProtocolError extends Error {
  override readonly name = "ProtocolError";

  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}
