/** Compressing, for `Compress`. Inflating is in the library, since Node's zlib cannot stop reading where a stream ends. */
import type { RuntimeContext } from "../context.js";
import type { Str } from "../strings.js";
import { bufferOf, fromBuffer } from "./buffers.js";

export function deflate({ host }: RuntimeContext, data: Str, history: Str, level: number, strategy: number, isLast: boolean): Str {
  return fromBuffer(host.platform.deflate(bufferOf(data), { history: bufferOf(history), level, strategy, isLast }));
}
