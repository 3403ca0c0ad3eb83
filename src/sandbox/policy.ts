/** What a sandbox allows, and the errors of its limits. */

export interface Limits {
  /** The longest one call may take, in milliseconds of wall time, callbacks included. */
  timeMs?: number;
  /** How much memory the guest may add to what the runtimes themselves need, in MiB. */
  memoryMb?: number;
}

export interface Allowances {
  /** Folders or files that the guest may read, at their own paths. */
  read?: readonly string[];
  /** Folders or files that the guest may read and write. */
  write?: readonly string[];
  /** The names of variables to pass on, or the variables themselves. */
  env?: readonly string[] | Readonly<Record<string, string>>;
}

export interface Policy {
  limits?: Limits;
  allow?: Allowances;
}

export type LimitKind = "time" | "memory";

export function hasLimits(policy: Policy | undefined): boolean {
  return policy?.limits?.timeMs !== undefined || policy?.limits?.memoryMb !== undefined;
}

export function grantedVariables(env: Allowances["env"], outer: ReadonlyMap<string, string>): Map<string, string> {
  return new Map(Array.isArray(env) ? [...outer].filter(([name]) => env.includes(name)) : Object.entries(env ?? {}));
}

export function limitMessage(kind: LimitKind, limits: Limits = {}, location?: string): string {
  if (kind === "time") return `the guest ran past its time limit of ${limits.timeMs} ms${location === undefined ? "" : ` at ${location}`}`;
  return limits.memoryMb === undefined ? "the guest ran out of memory" : `the guest went past its memory limit of ${limits.memoryMb} MB`;
}
