/** Tells JavaScript's built-in types apart, also those of another realm, where `instanceof` fails. */

/** Each throws unless its receiver really is of the type, whatever its tag claims. */
const PROBES = new Map<string, (object: object) => unknown>([
  ["[object Map]", (object) => Map.prototype.has.call(object, null)],
  ["[object Set]", (object) => Set.prototype.has.call(object, null)],
  ["[object Date]", (object) => Date.prototype.getTime.call(object)],
  ["[object RegExp]", (object) => Reflect.get(RegExp.prototype, "source", object)],
  ["[object ArrayBuffer]", (object) => Reflect.get(ArrayBuffer.prototype, "byteLength", object)],
]);

function isBuiltIn(object: object, tag: string): boolean {
  if (Object.prototype.toString.call(object) !== tag) return false;
  try {
    PROBES.get(tag)!(object);
    return true;
  } catch {
    return false;
  }
}

export const isMap = (object: object): object is Map<unknown, unknown> => object instanceof Map || isBuiltIn(object, "[object Map]");
export const isSet = (object: object): object is Set<unknown> => object instanceof Set || isBuiltIn(object, "[object Set]");
export const isDate = (object: object): object is Date => object instanceof Date || isBuiltIn(object, "[object Date]");
export const isRegExp = (object: object): object is RegExp => object instanceof RegExp || isBuiltIn(object, "[object RegExp]");
export const isArrayBuffer = (object: object): object is ArrayBuffer => isBuiltIn(object, "[object ArrayBuffer]");

/** Such as `Float64Array`, or undefined for anything that is not a typed array. */
export const typedArrayName = (object: object): string | undefined =>
  Reflect.get(Object.getPrototypeOf(Uint8Array.prototype) as object, Symbol.toStringTag, object) as string | undefined;

/** An object literal, or one with no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || (Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype as object, "isPrototypeOf"));
}
