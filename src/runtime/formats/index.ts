/** Natives for Time and for the library's optional modules. */
export * from "./base64.js";
export * from "./big.js";
export * from "./ciphers.js";
export * from "./deflate.js";
export * from "./digests.js";
export * from "./html.js";
export * from "./http.js";
export * from "./time-zones.js";
export * from "./usage.js";
