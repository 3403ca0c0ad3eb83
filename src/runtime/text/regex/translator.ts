/**
 * Writes a pattern as a JavaScript RegExp, when one can mean exactly the same.
 *
 * The two differ beyond syntax: JavaScript forgets a loop's captures at each turn, lets a reference to an
 * unset group match, and refuses a turn that matches nothing. Patterns that could tell go to the backtracker.
 */
import { caseVariants, WORD } from "./classes.js";
import { childrenOf, lengthRange, type Anchor, type CharSet, type Node } from "./tree.js";

const LAST_CASED_CHAR = 0x1e943;

function capturesIn(node: Node): number[] {
  return [...(node.kind === "capture" ? [node.index] : []), ...childrenOf(node).flatMap(capturesIn)];
}

/** The groups that every match of `node` sets. */
function certainCaptures(node: Node): number[] {
  const optional = node.kind === "choice" || (node.kind === "repeat" && node.min === 0) || (node.kind === "look" && node.negated);
  return optional ? [] : [...(node.kind === "capture" ? [node.index] : []), ...childrenOf(node).flatMap(certainCaptures)];
}

/** `known` holds the groups that are certain to be set before `node`. */
function translates(node: Node, known: number[], behind: boolean): boolean {
  switch (node.kind) {
    case "set":
    case "anchor":
      return true;
    case "sequence": {
      const soFar = [...known];
      return node.items.every((item) => translates(item, soFar, behind) && soFar.push(...certainCaptures(item)) >= 0);
    }
    case "choice":
      return node.items.every((item) => translates(item, known, behind));
    case "capture":
      return translates(node.body, known, behind);
    case "atomic":
      return !behind && translates(node.body, known, behind);
    case "look":
      return translates(node.body, known, node.behind);
    case "repeat": {
      const turnsAgree = lengthRange(node.body)[0] > 0 && capturesIn(node.body).length === certainCaptures(node.body).length;
      return (node.max <= 1 || turnsAgree) && translates(node.body, known, behind);
    }
    case "backreference":
      return !behind && !node.caseless && node.reference.groups.length === 1 && known.includes(node.reference.groups[0]);
    default:
      return false;
  }
}

export function isTranslatable(root: Node): boolean {
  const captures = capturesIn(root);
  return new Set(captures).size === captures.length && translates(root, [], false);
}

const escapeChar = (char: number): string => `\\u{${char.toString(16)}}`;

/** `unicode` is false if the subject will be ASCII, which allows cheaper classes. */
export function setSource(set: CharSet, unicode: boolean): string {
  let members = set.classes.map((each) => (unicode ? each.unicode : each.ascii)).join("");
  for (const [first, last] of set.ranges) {
    members += first === last ? escapeChar(first) : `${escapeChar(first)}-${escapeChar(last)}`;
    const lastCased = set.caseless ? Math.min(last, unicode || first === last ? LAST_CASED_CHAR : 0x7f) : -1;
    for (let char = first; char <= lastCased; char++) {
      for (const variant of caseVariants(char)) if (variant < first || variant > last) members += escapeChar(variant);
    }
  }
  const isOneChar = !set.negated && set.ranges.length === 1 && members === escapeChar(set.ranges[0][0]);
  return isOneChar ? members : `[${set.negated ? "^" : ""}${members}]`;
}

export function anchorSource(anchor: Anchor, unicode: boolean): string {
  const word = `[${WORD.unicode}]`;
  switch (anchor) {
    case "start":
      return "^";
    case "end":
      return "$";
    case "endOrFinalNewline":
      return "(?=\\n?$)";
    case "lineStart":
      return "(?:^|(?<=\\n)(?!$))";
    case "lineEnd":
      return "(?=\\n|$)";
    case "wordBoundary":
      return unicode ? `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))` : "\\b";
    case "notWordBoundary":
      return unicode ? `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word}))` : "\\B";
  }
}

export interface Translation {
  /** For the `v` flag. */
  source: string;
  /** The JavaScript group of each of the pattern's own. They differ because an atomic group needs one too. */
  groups: number[];
}

export function translate(root: Node, unicode: boolean): Translation {
  const groups = [0];
  let count = 0;
  const write = (node: Node): string => {
    switch (node.kind) {
      case "set":
        return setSource(node, unicode);
      case "anchor":
        return anchorSource(node.anchor, unicode);
      case "sequence":
        return node.items.map(write).join("");
      case "choice":
        return `(?:${node.items.map(write).join("|")})`;
      case "capture":
        groups[node.index] = ++count;
        return `(${write(node.body)})`;
      case "atomic": {
        // A lookahead never backtracks, and the reference consumes what it saw.
        const group = ++count;
        return `(?=(${write(node.body)}))(?:\\${group})`;
      }
      case "look":
        return `(?${node.behind ? "<" : ""}${node.negated ? "!" : "="}${write(node.body)})`;
      case "repeat": {
        const body = write(node.body);
        if (node.max === 1 && node.min === 0 && node.body.kind !== "set") return node.lazy ? `(?:|${body})` : `(?:${body}|)`;
        return `(?:${body}){${node.min},${node.max === Infinity ? "" : node.max}}${node.lazy ? "?" : ""}`;
      }
      case "backreference":
        return `(?:\\${groups[node.reference.groups[0]]})`;
      default:
        throw new Error(`A ${node.kind} has no translation`);
    }
  };
  return { source: write(root), groups };
}
