/** What the parameters of a def or macro say about its calls, before any type is known. */
import type * as ast from "./ast.js";
import { toSource } from "./printer.js";

export type Positionals = Pick<ast.Def, "params" | "splatIndex">;

export const takesBlock = (def: ast.Def): boolean => def.blockParam !== undefined || def.yieldArity !== undefined;

/** How many positional arguments a call may pass. */
export function positionalRange({ params, splatIndex }: Positionals): [min: number, max: number] {
  const fixed = params.slice(0, splatIndex);
  const splat = splatIndex === undefined ? undefined : params[splatIndex];
  const needsOne = splat?.restriction !== undefined && splat.restriction.kind !== "Splat";
  return [needsOne ? fixed.length + 1 : fixed.filter((param) => !param.defaultValue).length, splat?.name ? Infinity : fixed.length];
}

export function acceptsCount(signature: Positionals, count: number): boolean {
  const [min, max] = positionalRange(signature);
  return min <= count && count <= max;
}

/** The counts that any of the signatures accepts, as an error gives them. */
export function expectedCounts(signatures: Positionals[]): string {
  const ranges = signatures.map(positionalRange);
  const [min, max] = [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
  return max === Infinity ? `${min}+` : min === max ? String(min) : `${min}..${max}`;
}

/** Whether the number of arguments, their names and the presence of a block suit the def. */
export function acceptsShape(def: ast.Def, call: ast.Call): boolean {
  if (takesBlock(def) !== (call.block !== undefined || call.blockArg !== undefined)) return false;
  if (call.args.some(({ kind }) => kind === "Splat" || kind === "DoubleSplat")) return true;
  const positional = def.params.slice(0, def.splatIndex);
  if (call.args.length > positional.length && !def.params[def.splatIndex ?? -1]?.name) return false;
  const named = call.namedArgs?.map(({ name }) => name) ?? [];
  if (!def.doubleSplat && !named.every((name) => def.params.some(({ externalName }) => externalName === name))) return false;
  return positional.slice(call.args.length).every(({ defaultValue, externalName }) => defaultValue || named.includes(externalName));
}

/** Each parameter as an error shows it. */
export function parameterTexts(def: ast.Def, restrictionText: (restriction: ast.Node) => string): string[] {
  const text = ({ name, externalName, restriction, defaultValue }: ast.Arg, prefix: string): string =>
    prefix +
    (externalName && externalName !== name ? `${externalName} ` : "") +
    name +
    (restriction ? ` : ${restrictionText(restriction)}` : "") +
    (defaultValue ? ` = ${toSource(defaultValue)}` : "");
  const texts = def.params.map((param, index) => text(param, index === def.splatIndex ? "*" : ""));
  if (def.doubleSplat) texts.push(text(def.doubleSplat, "**"));
  if (def.blockParam) texts.push(text(def.blockParam, "&"));
  return texts;
}
