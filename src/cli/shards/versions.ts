/** Versions of shards, such as `1.2.0-rc1+git.commit.ab12`, and the requirements on them. */

const withoutMetadata = (version: string): string => version.split("+")[0];

/** Runs of digits as numbers, and runs of letters as text. */
const partsOf = (version: string): (number | string)[] =>
  (withoutMetadata(version).match(/\d+|[a-z]+/gi) ?? []).map((part) => (/^\d/.test(part) ? Number(part) : part));

export const isPrerelease = (version: string): boolean => partsOf(version).some((part) => typeof part === "string");

/** A missing part is 0, and letters come before any number. */
export function compareVersions(left: string, right: string): number {
  const [ours, theirs] = [partsOf(left), partsOf(right)];
  for (let index = 0; index < Math.max(ours.length, theirs.length); index++) {
    const [a, b] = [ours[index] ?? 0, theirs[index] ?? 0];
    if (a === b) continue;
    if (typeof a !== typeof b) return typeof a === "string" ? -1 : 1;
    return a < b ? -1 : 1;
  }
  return 0;
}

/** `~> 1.2` allows any later 1.x, and `~> 1.2.3` any later 1.2.x. */
function isCompatible(version: string, least: string): boolean {
  const parts = partsOf(least);
  const letters = parts.findIndex((part) => typeof part === "string");
  const fixed = parts.slice(0, Math.max((letters < 0 ? parts.length : letters) - 1, 1));
  return compareVersions(version, least) >= 0 && fixed.every((part, index) => (partsOf(version)[index] ?? 0) === part);
}

const OPERATORS: Record<string, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

/** The test for a requirement such as `>= 1.0, < 3`, or undefined if it is not one. */
export function versionTest(requirement: string): ((version: string) => boolean) | undefined {
  const clauses = requirement.split(",").map((clause) => clause.trim());
  const matches = clauses.filter((clause) => clause !== "*").map((clause) => /^(~>|[<>!]=|[<>=])?\s*v?(\d[\w.+-]*)$/.exec(clause));
  if (matches.includes(null)) return undefined;
  return (version) =>
    matches.every((match) => {
      const [, operator = "=", bound] = match!;
      return operator === "~>" ? isCompatible(version, bound) : OPERATORS[operator](compareVersions(version, bound));
    });
}
