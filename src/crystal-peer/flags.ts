/** Compile-time flags that every program has, so that code written for Anyolite sees its MRI backend. */
export const ANYOLITE_FLAGS: readonly string[] = ["anyolite_implementation_ruby_3"];
