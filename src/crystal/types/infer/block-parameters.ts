/** Gives a block's parameters their values, unpacking a yielded tuple where the block asks for its parts. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import type { Expr } from "../ir.js";
import { asTuple, membersOf } from "../model/types.js";
import { cast, int32, Temporaries } from "./build.js";
import { plainCall } from "./call-site.js";
import { splatElements } from "./calls.js";
import { callMethod } from "./dispatch.js";
import { typeExpression } from "./expressions.js";
import type { Frame } from "./frame.js";
import { lowerUnpack } from "./sugar.js";
import { tuple } from "./tuples.js";
import { assignLocal } from "./variables.js";

export function bindBlockParameters(frame: Frame, block: ast.Block, values: Expr[]): Expr[] {
  const { params, splatIndex } = block;
  const required = splatIndex === undefined ? params.length : params.length - 1;
  if (required > values.length) {
    const given = splatIndex === undefined ? required : `${required}+`;
    fail(block, `too many block parameters (given ${given}, expected maximum ${values.length})`);
  }
  const extra = values.length - params.length;
  return params.flatMap((param, index) => {
    const unpack = block.unpacks?.[index];
    const name = unpack ? `%unpack${param.start}` : param.name;
    if (name === "_") return [];
    const value =
      index === splatIndex
        ? tuple(frame.program, values.slice(index, index + extra + 1))
        : values[splatIndex !== undefined && index > splatIndex ? index + extra : index];
    const steps: Expr[] = [];
    if (value.op === "read") frame.receive(name, param, Object.assign(value.variable, { name }));
    else steps.push(assignLocal(frame, frame.declare(name, param), value, param));
    if (unpack)
      steps.push(...lowerUnpack(unpack, name, (target) => frame.declare(target.name, target)).map((node) => typeExpression(frame, node)));
    return steps;
  });
}

/** The values for the block's parameters. Each `yield` is unpacked by itself, since one may give a pair and another two values. */
export function unpacked(frame: Frame, block: ast.Block, values: Expr[], temporaries?: Temporaries): Expr[] {
  if (values.length !== 1 || block.params.length < 2 || !membersOf(values[0].type).every(asTuple)) return values;
  const [given] = values;
  if (given.op === "tuple") return given.items.map((item, index) => cast(item, asTuple(given.type)!.args[index]));
  const whole = temporaries ? temporaries.holdAll(values)[0] : given;
  if (asTuple(whole.type)) return splatElements(block, whole);
  const members = membersOf(whole.type);
  if (members.length === 0) return block.params.map(() => whole);

  const shortest = Math.min(...members.map((member) => asTuple(member)!.args.length));
  return Array.from({ length: shortest }, (_, index) => callMethod(frame, whole, plainCall(block, "[]", [int32(frame.program, index)])));
}
