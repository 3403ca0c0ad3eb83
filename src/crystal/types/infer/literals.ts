/** Literals that are more than a constant. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { regexOptions } from "../../syntax/regexes.js";
import { globalType, resolveType, resolveValueType } from "../declare/index.js";
import type { Expr } from "../ir.js";
import { instantiate } from "../model/generics.js";
import { ancestorsOf, virtualOf } from "../model/hierarchy.js";
import { asTuple, isUninstantiated, membersOf } from "../model/types.js";
import type { DeclaredType, GenericInstance, Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import { fitTo } from "./autocast.js";
import { Temporaries, bool, cast, neverReturns, nil, sequence } from "./build.js";
import { plainCall } from "./call-site.js";
import { callLibrary, splatElements } from "./calls.js";
import { callMethod } from "./dispatch.js";
import { typeExpression } from "./expressions.js";
import type { Frame } from "./frame.js";
import { computedOnce } from "./globals.js";
import { unnarrowed } from "./narrowed-aliases.js";
import { tuple } from "./tuples.js";

const GENERIC_ARGUMENT = "a generic type argument";
const MOST_PARTS = 64;

const typeOperands = (frame: Frame, nodes: ast.Node[]): Expr[] =>
  nodes.map((node) => typeExpression(frame, node.kind === "Splat" ? node.value : node));
const commonType = (frame: Frame, types: Type[]): Type => virtualOf(unnarrowed(merge(frame.program, types.flatMap(membersOf))));

export function typeNumber({ program }: Frame, { value, numberKind }: ast.NumberLiteral): Expr {
  const type = program.numbers[numberKind];
  if (numberKind[0] !== "f") return { op: "number", type, value: BigInt(value) };
  return { op: "number", type, value: numberKind === "f32" ? Math.fround(Number(value)) : Number(value) };
}

export function typeInterpolation(frame: Frame, node: ast.StringInterpolation): Expr {
  const { program } = frame;
  const parts = node.parts.map((part) => {
    const value = typeExpression(frame, part);
    if (value.type === program.string) return value;
    // Alone it is its `to_s`; among others it is what `to_s(io)` writes.
    return node.parts.length === 1
      ? callMethod(frame, value, plainCall(part, "to_s"))
      : callLibrary(frame, part, program.internals, "interpolate", [value]);
  });
  return parts.length === 1 || parts.some(neverReturns) ? sequence(parts) : concatenation(program.string, parts);
}

/** Each part nests the JavaScript one deeper, so a long text is joined in stretches. */
function concatenation(type: Type, parts: Expr[]): Expr {
  if (parts.length <= MOST_PARTS) return { op: "concat", type, parts };
  const temporaries = new Temporaries();
  let text = concatenation(type, parts.slice(0, MOST_PARTS));
  for (let from = MOST_PARTS; from < parts.length; from += MOST_PARTS) {
    text = { op: "concat", type, parts: [temporaries.hold(text), ...parts.slice(from, from + MOST_PARTS)] };
  }
  return temporaries.around(text);
}

export function typeRegex(frame: Frame, node: ast.RegexLiteral): Expr {
  const compile = (inner: Frame): Expr => {
    const options: Expr = { op: "number", type: globalType(frame.program, "Regex::Options"), value: BigInt(regexOptions(node.flags)) };
    return callLibrary(inner, node, "Regex", "new", [typeExpression(inner, node.value), options]);
  };
  return node.value.kind === "StringLiteral" ? computedOnce(frame, node, "regex", node, frame.program.top, compile) : compile(frame);
}

export function typeRange(frame: Frame, node: ast.RangeLiteral): Expr {
  const { program } = frame;
  const ends = [node.from, node.to].map((end) => (end.kind === "Nop" ? nil(program) : typeExpression(frame, end)));
  if (ends.some(neverReturns)) return sequence(ends);
  const type = instantiate(
    program.range,
    ends.map((end) => virtualOf(end.type)),
  );
  return callLibrary(frame, node, type, "new", [...ends, bool(program, node.exclusive)]);
}

export function typeTuple(frame: Frame, { elements }: ast.TupleLiteral): Expr {
  const values = typeOperands(frame, elements);
  if (values.some(neverReturns) || !elements.some(({ kind }) => kind === "Splat")) return tuple(frame.program, values);
  const temporaries = new Temporaries();
  const held = temporaries.holdAll(values);
  return temporaries.around(
    tuple(
      frame.program,
      elements.flatMap((node, index) => (node.kind === "Splat" ? splatElements(node, held[index], false) : [held[index]])),
    ),
  );
}

function elementType(frame: Frame, node: ast.Node, value: Expr): Type {
  if (node.kind !== "Splat") return value.type;
  const enumerable = globalType(frame.program, "Enumerable");
  return merge(
    frame.program,
    membersOf(value.type).flatMap((member) => {
      const ancestor = ancestorsOf(member).find(
        (each): each is GenericInstance => each.kind === "instance" && each.declaration === enumerable,
      );
      return asTuple(member)?.args ?? ancestor?.args ?? fail(node, `argument to splat must be an Enumerable, not ${member.toString()}`);
    }),
  );
}

/** The class of `Name{...}`. A generic one takes its arguments from the contents. */
function containerType(frame: Frame, name: ast.Node, inferred: () => Type[]): Type {
  const type = resolveType(name, frame.scope);
  if (!isUninstantiated(type)) return type;
  const [generic, args] = [type as DeclaredType, inferred()];
  if (generic.typeParams!.length !== args.length) {
    fail(name, `wrong number of type vars for ${generic.toString()} (given ${args.length}, expected ${generic.typeParams!.length})`);
  }
  return instantiate(generic, args);
}

export function typeArray(frame: Frame, node: ast.ArrayLiteral): Expr {
  const { program } = frame;
  const { elements, name, of } = node;
  const values = typeOperands(frame, elements);
  if (values.some(neverReturns)) return sequence(values);
  const inferred = (): Type =>
    commonType(
      frame,
      elements.map((each, index) => elementType(frame, each, values[index])),
    );
  const item = name ? undefined : of ? resolveValueType(of, frame.scope, GENERIC_ARGUMENT) : inferred();
  const adopt = (type: Type, items: Expr[]): Expr =>
    callLibrary(frame, node, instantiate(program.array, [type]), "adopt", [
      { op: "storage", type: instantiate(program.storage, [type]), items },
    ]);
  if (item && !elements.some(({ kind }) => kind === "Splat")) {
    const items = values.map((value) => fitTo(value, item));
    if (items.every((each) => each !== undefined)) return adopt(item, items);
  }
  const temporaries = new Temporaries();
  const held = values.map((value) => temporaries.hold(value));
  const container = temporaries.hold(
    item
      ? adopt(item, [])
      : callLibrary(
          frame,
          node,
          containerType(frame, name!, () => [inferred()]),
          "new",
          [],
        ),
  );
  elements.forEach((each, index) =>
    temporaries.run(
      each.kind === "Splat" && name
        ? callLibrary(frame, each, program.internals, "append_each", [container, held[index]])
        : callMethod(frame, container, plainCall(each, each.kind === "Splat" ? "concat" : "<<", [held[index]])),
    ),
  );
  return temporaries.around(container);
}

export function typeHash(frame: Frame, node: ast.HashLiteral): Expr {
  const { entries, name, of } = node;
  const values = typeOperands(
    frame,
    entries.flatMap(({ key, value }) => [key, value]),
  );
  if (values.some(neverReturns)) return sequence(values);
  const inferred = (): Type[] =>
    [0, 1].map((side) =>
      commonType(
        frame,
        values.filter((_, index) => index % 2 === side).map(({ type }) => type),
      ),
    );
  const declared = of && [of.key, of.value].map((each) => resolveValueType(each, frame.scope, GENERIC_ARGUMENT));
  const type = name ? containerType(frame, name, inferred) : instantiate(frame.program.hash, declared ?? inferred());
  const temporaries = new Temporaries();
  const hash = temporaries.hold(callLibrary(frame, node, type, "new", []));
  entries.forEach(({ key }, index) => {
    // Widening first lets every entry share one typing of `[]=`.
    const pair = values
      .slice(2 * index, 2 * index + 2)
      .map((value, side) => (name || of ? value : cast(value, (type as GenericInstance).args[side])));
    temporaries.run(callMethod(frame, hash, plainCall(key, "[]=", pair)));
  });
  return temporaries.around(hash);
}
