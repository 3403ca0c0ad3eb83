import v8 from "node:v8";

/**
 * Keeps V8 from ever optimizing the WebAssembly functions that `action` is the first to call. V8 compiles a
 * function at its first call, and leaves out the counter that leads to optimization while this flag names another.
 */
export function neverOptimized<T>(action: () => T): T {
  v8.setFlagsFromString("--wasm-tier-up-filter=0");
  try {
    return action();
  } finally {
    v8.setFlagsFromString("--wasm-tier-up-filter=-1");
  }
}
