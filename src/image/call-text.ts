/** What the snippets that cross between a peer and Crystal agree on. */

/** The snippet for a call takes the receiver, the block and the view, and then the arguments. */
export const FIRST_ARGUMENT = 3;

/** The path of all the source that we write ourselves. */
export const SNIPPET_PATH = "<bridge>";

/** A Crystal string literal for any text. */
export function crystalString(text: string): string {
  return `"${text.replace(/[^\w .,?!=<>+*/-]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`)}"`;
}

/**
 * Code that calls a peer's block with a tuple of `items`, or nil for none, and converts its value to the type `result`.
 * `label` names the method that it was given to.
 */
export function blockCall(result: string, view: string, block: string, items: string, label?: string, isScoped = false): string {
  const subject = crystalString(`${label ? `${label}: ` : ""}the block's result`);
  const crossing = `::Anyolite::Crossing(${result})`;
  if (isScoped) return `${crossing}.call_block_within(${crossing}, ${view}, ${block}, ${items}, ${subject}, {__anyolite_scope})`;
  return `${crossing}.call_block(${crossing}, ${view}, ${block}, ${items}, ${subject})`;
}

/** Names a snippet's parameters `__0`, `__1` and so on, and the types that it mentions `Zoisite0`, `Zoisite1` and so on. */
export function numbered<T>(params: readonly T[], types: readonly T[]): { params: [string, T][]; types: Record<string, T> } {
  return {
    params: params.map((type, index) => [`__${index}`, type]),
    types: Object.fromEntries(types.map((type, index) => [`Zoisite${index}`, type])),
  };
}
