/** A pattern with its meaning spelled out, so that nothing in it depends on the language that it was written in. */

export type RegexSyntax = "ruby" | "crystal" | "javascript";

export type CharSet =
  | { kind: "range"; first: number; last: number }
  /** `name` is as JavaScript writes it inside `\p{...}`. */
  | { kind: "property"; name: string }
  /** A class such as `\d`. `definition` tells whether another language has the same one. */
  | { kind: "class"; definition: string; set: CharSet }
  | { kind: "not"; set: CharSet }
  | { kind: "union" | "intersection"; sets: CharSet[] };

/** In JavaScript a line also ends at a carriage return and at Unicode's separators, and may start at the very end. */
export type Anchor = "start" | "end" | "endOrFinalNewline" | "lineStart" | "lineEnd" | "anyLineStart" | "anyLineEnd";

export type Node =
  /** `written` is kept where every language would read it alike. */
  | { kind: "char"; char: number; written?: string }
  | { kind: "set"; set: CharSet }
  | { kind: "dot"; excludes: "nothing" | "newline" | "anyLineEnd" }
  | { kind: "anchor"; anchor: Anchor }
  | { kind: "boundary"; negated: boolean; word: CharSet }
  /** Space or a comment under the `x` flag. */
  | { kind: "ignored"; text: string }
  | { kind: "sequence" | "choice"; items: Node[] }
  /** `opener` follows the parenthesis, as `?:` or `?<=` does. */
  | { kind: "group"; opener: string; body: Node }
  | { kind: "capture"; index: number; name?: string; body: Node }
  | { kind: "case"; caseless: boolean; body: Node }
  | { kind: "repeat"; min: number; max: number; mode: "" | "?" | "+"; body: Node }
  | { kind: "backreference" | "call"; target: number | string }
  | { kind: "conditional"; target: number | string; body: Node }
  /** `\G`, `\K`, `\R` or `\X`, which Ruby and Crystal share. */
  | { kind: "escape"; letter: string };

export type Capture = Extract<Node, { kind: "capture" }>;

/** Its message names the part of a pattern that has no translation. */
export class Untranslatable extends Error {}

export const childrenOf = (node: Node): Node[] => ("items" in node ? node.items : "body" in node ? [node.body] : []);

export const capturesIn = (node: Node): Capture[] => [...(node.kind === "capture" ? [node] : []), ...childrenOf(node).flatMap(capturesIn)];
