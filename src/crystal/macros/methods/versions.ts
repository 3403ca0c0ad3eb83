/** `compare_versions`: precedence as Semantic Versioning 2.0 defines it. */
import type { Invocation } from "../invocation.js";

const VERSION = /^(\d+)\.(\d+)\.(\d+)(?:-([\w.-]+))?(?:\+[\w.-]+)?$/;

function partsOf(call: Invocation, index: number): { release: string[]; prerelease: string[] } {
  const text = call.text(index);
  const found = VERSION.exec(text) ?? call.fail(`Not a semantic version: ${JSON.stringify(text)}`);
  return { release: found.slice(1, 4), prerelease: found[4]?.split(".") ?? [] };
}

function compareIdentifiers(a: string, b: string): number {
  const [aIsNumber, bIsNumber] = [a, b].map((each) => /^\d+$/.test(each));
  if (aIsNumber && bIsNumber) return Math.sign(Number(a) - Number(b));
  if (aIsNumber || bIsNumber) return aIsNumber ? -1 : 1;
  return a === b ? 0 : a < b ? -1 : 1;
}

function compareLists(a: string[], b: string[]): number {
  const orders = a.slice(0, b.length).map((each, index) => compareIdentifiers(each, b[index]));
  return orders.find((order) => order !== 0) ?? Math.sign(a.length - b.length);
}

export function compareVersions(call: Invocation): number {
  const [a, b] = [partsOf(call, 0), partsOf(call, 1)];
  const bothEarly = a.prerelease.length > 0 && b.prerelease.length > 0;
  const tieBreak = bothEarly ? compareLists(a.prerelease, b.prerelease) : Math.sign(b.prerelease.length - a.prerelease.length);
  return compareLists(a.release, b.release) || tieBreak;
}
