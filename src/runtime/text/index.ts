/** The natives behind Char, String, Symbol, sprintf and Regex. */
export { concat, equal } from "../strings.js";
export * from "./buffer.js";
export * from "./bytes.js";
export * from "./casing.js";
export * from "./characters.js";
export * from "./escapes.js";
export * from "./formatter.js";
export * from "./parse-number.js";
export * from "./positions.js";
export { compilePattern } from "./regex/pattern.js";
export * from "./search.js";
export * from "./split.js";
export * from "./symbols.js";
export * from "./transcoder.js";
export * from "./utf8.js";
