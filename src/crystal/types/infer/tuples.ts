/** Tuples and named tuples: building them, and indexing them with literals. */
import { didYouMean, fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import type { Expr } from "../ir.js";
import { namedTupleOf, tupleOf } from "../model/generics.js";
import { virtualOf } from "../model/hierarchy.js";
import type { Program } from "../model/program.js";
import { asNamedTuple, asTuple, numberKindOf } from "../model/types.js";
import type { GenericInstance, Type } from "../model/types.js";
import { Temporaries, classValue, neverReturns, nil, sequence } from "./build.js";
import type { Builtin } from "./builtins.js";
import type { CallSite } from "./call-site.js";

const typesOf = (items: Expr[]): Type[] => items.map(({ type }) => virtualOf(type));

export function tuple(program: Program, items: Expr[]): Expr {
  return items.some(neverReturns) ? sequence(items) : { op: "tuple", type: tupleOf(program, typesOf(items)), items };
}

export function namedTuple(program: Program, keys: readonly string[], items: Expr[]): Expr {
  return items.some(neverReturns) ? sequence(items) : { op: "tuple", type: namedTupleOf(program, keys, typesOf(items)), items };
}

export function element(value: Expr, index: number): Expr {
  return { op: "element", type: (value.type as GenericInstance).args[index], tuple: value, index };
}

/** `[]` and `[]?` with a literal, on a tuple or on its class. */
export function literalIndexer(receiver: Type, site: CallSite): Builtin | undefined {
  const type = receiver.kind === "metaclass" ? receiver.instance : receiver;
  const instance = asTuple(type) ?? asNamedTuple(type);
  if (!instance || site.args.length !== 1 || site.names.length > 0) return undefined;
  const [key] = site.args;
  const optional = site.name === "[]?";
  const written = site.node?.args[0];
  let picked: number | number[] | undefined;
  if (instance.keys && (key.op === "symbol" || key.op === "string")) picked = keyIndex(instance, key.value, optional, site.span);
  else if (!instance.keys && key.op === "number" && numberKindOf(key.type) && typeof key.value === "bigint") {
    picked = position(instance, Number(key.value), optional, site.span);
  } else if (!instance.keys && written?.kind === "RangeLiteral" && [written.from, written.to].every(isLiteralBound)) {
    picked = slice(instance, written, optional, site.span);
  } else return undefined;

  return (self) => {
    const { program } = type;
    if (picked === undefined) return sequence([self, nil(program)]);
    if (receiver.kind === "metaclass") {
      return sequence([
        self,
        classValue(
          Array.isArray(picked)
            ? tupleOf(
                program,
                picked.map((index) => instance.args[index]),
              )
            : instance.args[picked],
        ),
      ]);
    }
    if (!Array.isArray(picked)) return element(self, picked);
    const temporaries = new Temporaries();
    const whole = temporaries.hold(self);
    return temporaries.around(
      tuple(
        program,
        picked.map((index) => element(whole, index)),
      ),
    );
  };
}

const isLiteralBound = (node: ast.Node): boolean => node.kind === "Nop" || node.kind === "NilLiteral" || node.kind === "NumberLiteral";

function keyIndex(type: GenericInstance, key: string, optional: boolean, span: Span): number | undefined {
  const index = type.keys!.indexOf(key);
  if (index >= 0) return index;
  return optional ? undefined : fail(span, `missing key '${key}' for named tuple ${type.toString()}`, didYouMean(key, type.keys!));
}

function position(type: GenericInstance, index: number, optional: boolean, span: Span): number | undefined {
  const size = type.args.length;
  if (index >= -size && index < size) return index < 0 ? index + size : index;
  if (optional) return undefined;
  if (size === 0) fail(span, `index '${index}' out of bounds for empty tuple`);
  return fail(span, `index out of bounds for ${type.toString()} (${index} not in ${-size}..${size - 1})`);
}

function slice(type: GenericInstance, { from, to, exclusive }: ast.RangeLiteral, optional: boolean, span: Span): number[] | undefined {
  const size = type.args.length;
  const begin = from.kind === "NumberLiteral" ? Number(from.value) : 0;
  if (begin < -size || begin > size) {
    return optional ? undefined : fail(span, `begin index out of bounds for ${type.toString()} (${begin} not in ${-size}..${size})`);
  }
  const last = to.kind === "NumberLiteral" ? Number(to.value) : undefined;
  const end = last === undefined ? size : (last < 0 ? last + size : last) + (exclusive ? 0 : 1);
  return [...type.args.keys()].slice(begin < 0 ? begin + size : begin, Math.max(end, 0));
}
