import { bytesOf, type Str } from "../strings.js";

const MOST_KEPT = 256;

/** Remembers what `prepare` made of recent strings: the sets, formats and patterns that programs pass again and again. */
export function cached<Result>(prepare: (text: Str) => Result): (text: Str) => Result {
  const results = new Map<string, Result>();
  let lastText: Str | undefined;
  let lastResult: Result;
  return (text) => {
    if (text === lastText) return lastResult;
    const result = results.get(bytesOf(text)) ?? prepare(text);
    if (results.size === MOST_KEPT) results.clear();
    results.set(bytesOf(text), result);
    lastText = text;
    return (lastResult = result);
  };
}
