/** The natives behind the core types and the collections: `@[Native("collections.name")]`. */
export * from "./addresses.js";
export * from "./bounds.js";
export * from "./hash-slots.js";
export * from "./hashing.js";
export * from "./radix-sort.js";
export * from "./recursion.js";
export * from "./storage.js";
export * from "./views.js";
