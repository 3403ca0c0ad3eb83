/** Compressing, for `Compress`. Inflating is in the library, since node:zlib cannot stop reading where a stream ends. */
import type * as Zlib from "node:zlib";
import { requireBuiltin } from "../../host/node/require.js";
import { bufferOf, fromBuffer } from "./buffers.js";
import type { Str } from "../strings.js";

/** One piece of a DEFLATE stream. It ends on a byte boundary, and may refer back into `history`. */
export function deflate(data: Str, history: Str, level: number, strategy: number, last: boolean): Str {
  const { deflateRawSync, constants } = requireBuiltin("node:zlib") as typeof Zlib;
  const finishFlush = last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
  return fromBuffer(deflateRawSync(bufferOf(data), { level, strategy, finishFlush, dictionary: bufferOf(history) }));
}
