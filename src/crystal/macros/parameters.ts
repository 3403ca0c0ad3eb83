/** Matching a call's arguments to a macro's parameters. */
import type * as ast from "../syntax/ast.js";
import { magicValue } from "../syntax/index.js";
import { NOP, copyCollections, namedTuple, tuple } from "./values.js";

/** The value of each parameter that the call gives one, or why the call does not fit. */
function match(macro: ast.Macro, { args, namedArgs = [] }: ast.Call): Map<ast.Arg, ast.Node> | string {
  const { params, splatIndex, doubleSplat } = macro;
  const splat = splatIndex === undefined ? undefined : params[splatIndex];
  const positional = params.slice(0, splatIndex);
  const takesAnyNumber = splat !== undefined && splat.name !== "";
  const required = positional.filter(({ defaultValue }) => !defaultValue).length;
  if ((args.length > positional.length && !takesAnyNumber) || (args.length < required && namedArgs.length === 0)) {
    const expected = takesAnyNumber ? `${required}+` : required === positional.length ? required : `${required}..${positional.length}`;
    return `wrong number of arguments for macro '${macro.name}' (given ${args.length}, expected ${expected})`;
  }

  const values = new Map(positional.slice(0, args.length).map((param, index) => [param, args[index]]));
  if (splat) values.set(splat, tuple(args.slice(positional.length)));
  const extra: ast.NamedArgument[] = [];
  for (const named of namedArgs) {
    const param = params.find((each) => each !== splat && each.externalName === named.name);
    if (param && values.has(param)) return `argument for parameter '${named.name}' already specified`;
    if (param) values.set(param, named.value);
    else if (doubleSplat) extra.push(named);
    else return `no parameter named '${named.name}'`;
  }
  if (doubleSplat) values.set(doubleSplat, namedTuple(extra));
  const missing = params.filter((param) => !values.has(param) && !param.defaultValue).map(({ externalName }) => externalName);
  return missing.length > 0 ? `missing argument${missing.length > 1 ? "s" : ""}: ${missing.join(", ")}` : values;
}

export function macroMismatch(macro: ast.Macro, call: ast.Call): string | undefined {
  const result = match(macro, call);
  return typeof result === "string" ? result : undefined;
}

/** Sets a variable for every parameter, or says why the call does not fit. */
export function bindArguments(macro: ast.Macro, call: ast.Call, variables: Map<string, ast.Node>): string | undefined {
  const values = match(macro, call);
  if (typeof values === "string") return values;
  for (const param of macro.doubleSplat ? [...macro.params, macro.doubleSplat] : macro.params) {
    const value = values.get(param) ?? param.defaultValue!;
    variables.set(param.name, value.kind === "MagicConstant" ? magicValue(value.name, call) : copyCollections(value));
  }
  if (macro.blockParam) variables.set(macro.blockParam.name, call.block ?? NOP);
  return undefined;
}
