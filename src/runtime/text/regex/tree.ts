/** A parsed PCRE2 pattern. Options such as `i` and `s` are already applied, so no node depends on its surroundings. */

/** The inside of a JavaScript character class, once for ASCII subjects and once for all others. */
export interface NamedClass {
  readonly ascii: string;
  readonly unicode: string;
}

export interface CharSet {
  kind: "set";
  negated: boolean;
  caseless: boolean;
  ranges: [first: number, last: number][];
  classes: NamedClass[];
}

export type Anchor = "start" | "end" | "endOrFinalNewline" | "lineStart" | "lineEnd" | "wordBoundary" | "notWordBoundary";

/** A group by number or name. The parser fills in `groups` at the end, since a reference may point forward. */
export interface Reference {
  target: number | string;
  groups: number[];
  offset: number;
}

export type Condition =
  { kind: "matched"; reference: Reference } | { kind: "recursing"; reference: Reference | null } | { kind: "assertion"; node: Node };

export type Node =
  | CharSet
  | { kind: "anchor"; anchor: Anchor }
  | { kind: "sequence"; items: Node[] }
  | { kind: "choice"; items: Node[] }
  | { kind: "capture"; index: number; body: Node }
  | { kind: "atomic"; body: Node }
  | { kind: "look"; behind: boolean; negated: boolean; body: Node }
  | { kind: "repeat"; min: number; max: number; lazy: boolean; body: Node }
  | { kind: "backreference"; reference: Reference; caseless: boolean }
  | { kind: "call"; reference: Reference }
  | { kind: "conditional"; condition: Condition; items: [yes: Node, no: Node] }
  | { kind: "keep" | "searchStart" | "grapheme" };

export interface ParsedPattern {
  root: Node;
  groupCount: number;
  /** By group number. */
  names: (string | undefined)[];
}

export const EMPTY: Node = { kind: "sequence", items: [] };
export const FAIL: Node = { kind: "look", behind: false, negated: true, body: EMPTY };

export function literal(char: number, caseless: boolean): CharSet {
  return { kind: "set", negated: false, caseless, ranges: [[char, char]], classes: [] };
}

export function classSet(members: NamedClass): CharSet {
  return { kind: "set", negated: false, caseless: false, ranges: [], classes: [members] };
}

export function childrenOf(node: Node): Node[] {
  return "items" in node ? node.items : "body" in node ? [node.body] : [];
}

/** The fewest and the most characters that `node` can match. */
export function lengthRange(node: Node): [least: number, most: number] {
  const ranges = childrenOf(node).map(lengthRange);
  switch (node.kind) {
    case "set":
      return [1, 1];
    case "grapheme":
      return [1, Infinity];
    case "backreference":
    case "call":
      return [0, Infinity];
    case "look":
      return [0, 0];
    case "repeat":
      return [node.min * ranges[0][0], node.max === 0 || ranges[0][1] === 0 ? 0 : node.max * ranges[0][1]];
    case "choice":
    case "conditional":
      return ranges.reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    default:
      return ranges.reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
  }
}
