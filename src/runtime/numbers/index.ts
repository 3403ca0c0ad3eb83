/** Natives for Int, Float, Math and Random. */
import { bytesOf } from "../strings.js";
import type { Str } from "../strings.js";

export * from "./bits.js";
export * from "./floats.js";
export * from "./pcg32.js";
export * from "./special-functions.js";

export const bytesInBase64 = (bytes: Str): string => btoa(bytesOf(bytes));
