/** Symbols are registered JavaScript symbols, whose description is their name. */
import { fromText, type Str } from "../strings.js";

const numbers = new Map<symbol, number>();

export function symbolName(symbol: symbol): Str {
  return fromText(symbol.description ?? "");
}

/** Symbols are numbered in the order in which they are first asked about. */
export function symbolNumber(symbol: symbol): number {
  const number = numbers.get(symbol) ?? numbers.size;
  numbers.set(symbol, number);
  return number;
}
