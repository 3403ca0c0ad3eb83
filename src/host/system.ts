/**
 * What portable code needs of the JavaScript engine and its system, where there is no Host to ask.
 * This file and `ruby.ts` are the only ways to Node. The browser's build has them lead to `browser/` instead.
 */
export * from "./node/system.js";
