/** Values, references, errors and conversations: the one layer that every pair of peers talks through. */
export * from "./conversation.js";
export * from "./descriptions.js";
export * from "./errors.js";
export * from "./handle-table.js";
export * from "./likeness.js";
export * from "./records.js";
export * from "./references.js";
export * from "./time-ledger.js";
export * from "./values.js";
