/** Natives for Int, Float, Math and Random. */
export * from "./bits.js";
export * from "./floats.js";
export * from "./pcg32.js";
export * from "./special-functions.js";
