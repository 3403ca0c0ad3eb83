/** The Ruby that was asked for cannot be run. It has a file of its own so that the package's public types need none of Node's. */
export class RubyUnavailableError extends Error {
  override name = "RubyUnavailableError";
}
