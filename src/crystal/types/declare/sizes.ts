/** Sizes, alignments and offsets as a 64-bit Crystal program has them. Nothing at run time is laid out this way. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { isBuiltin } from "./annotations.js";
import { instanceVariables, variablesRefusal } from "./instance-variables.js";
import { describeKind } from "./type-expressions.js";
import { concreteTypesOf, virtualOf } from "../model/hierarchy.js";
import { asNamedTuple, asProc, asTuple, devirtualize, isModule, isNominal, isUninstantiated } from "../model/types.js";
import type { NominalType, Type } from "../model/types.js";

interface Footprint {
  size: number;
  align: number;
}

const scalar = (size: number): Footprint => ({ size, align: Math.max(size, 1) });
const POINTER = scalar(8);
const TYPE_ID = scalar(4);
const roundUp = (size: number, align: number): number => Math.ceil(size / align) * align;

function sequence(fields: Footprint[]): Footprint & { offsets: number[] } {
  let [size, align] = [0, 1];
  const offsets = fields.map((field) => {
    const offset = roundUp(size, field.align);
    [size, align] = [offset + field.size, Math.max(align, field.align)];
    return offset;
  });
  return { size: roundUp(size, align), align, offsets };
}

const isReference = (type: Type): boolean => isNominal(type) && type.declaration.form === "class";

/** References and nil share one pointer. Any other mix is a type id, then room for the largest member. */
function unionLayout(type: Type): Footprint {
  const members = concreteTypesOf(type);
  const present = members.filter((member) => member !== type.program.nil);
  if (present.every(isReference)) return POINTER;
  if (members.length === 1 && type.kind !== "union") return footprintOf(members[0]);
  if (present.length === 1 && asProc(present[0])) return footprintOf(present[0]);
  const layouts = members.map(footprintOf);
  const align = Math.max(POINTER.align, ...layouts.map((layout) => layout.align));
  return sequence([TYPE_ID, { size: roundUp(Math.max(1, ...layouts.map(({ size }) => size)), align), align }]);
}

function fieldsOf(type: NominalType): Footprint[] {
  if (type.declaration.foreign === "union" || type.declaration.annotations.some((use) => isBuiltin(use, "Packed"))) {
    fail(type.declaration.spans[0], `the size of ${type} is not supported: it is laid out as a C union or a packed struct`);
  }
  return [...instanceVariables(type).values()].map((variable) => footprintOf(variable.type));
}

function footprintOf(type: Type): Footprint {
  const { program } = type;
  if (type.kind === "metaclass") return TYPE_ID;
  if (type.kind === "union" || type.kind === "virtual" || isModule(type)) return unionLayout(type);
  if (!isNominal(type) || type === program.nil) return scalar(0);
  const { declaration } = type;
  if (declaration.numberKind) return scalar(Number(declaration.numberKind.slice(1)) / 8);
  if (type === program.bool || type === program.void) return scalar(1);
  if (type === program.char || type === program.symbol) return scalar(4);
  if (isReference(type) || [program.pointer, program.storage, program.opaque].includes(declaration)) return POINTER;
  if (declaration.abstract) return unionLayout(virtualOf(type));
  if (type.kind === "instance") {
    if (asProc(type)) return sequence([POINTER, POINTER]);
    if (asTuple(type) || asNamedTuple(type)) return sequence(type.args.map(footprintOf));
    const [element, count] = type.args;
    if (declaration === program.staticArray && count.kind === "number") {
      const { size, align } = footprintOf(element);
      return { size: size * Number(count.value), align };
    }
    if (declaration.name === "ReferenceStorage" && declaration.namespace === program.top) return instanceLayout(element, "instance_sizeof");
  }
  return sequence(fieldsOf(type));
}

function valueLayout(type: Type, what: string, span?: Span): Footprint {
  if (isUninstantiated(type)) fail(span, `can't take ${what} of uninstantiated generic type ${type}`);
  return footprintOf(type);
}

function instanceLayout(written: Type, keyword: string, span?: Span): Footprint {
  const type = devirtualize(written);
  const what = keyword === "instance_sizeof" ? "instance size" : "instance alignment";
  if (isUninstantiated(type)) fail(span, `can't take ${what} of uninstantiated generic type ${type}`);
  if (!isNominal(type) || !isReference(type)) {
    fail(span, `${keyword} can only be used with a class, but ${type} is a ${describeKind(type)}`);
  }
  return sequence([TYPE_ID, ...fieldsOf(type)]);
}

export function measure(query: ast.SizeOf["kind"], type: Type, span: Span): number {
  switch (query) {
    case "SizeOf":
      return valueLayout(type, "size", span).size;
    case "AlignOf":
      return valueLayout(type, "alignment", span).align;
    case "InstanceSizeOf":
      return instanceLayout(type, "instance_sizeof", span).size;
    case "InstanceAlignOf":
      return instanceLayout(type, "instance_alignof", span).align;
  }
}

/** `member` is an instance variable's name with its "@", or an index into a tuple. */
export function offsetOf(written: Type, member: string | number, span?: Span): number {
  const type = devirtualize(written);
  const elements = asTuple(type)?.args;
  if (elements) {
    if (typeof member === "string") fail(span, "can't take offset of a tuple element using an instance variable, use an index");
    if (member < 0) fail(span, "can't take a negative offset of a tuple");
    if (member >= elements.length) fail(span, `can't take offset element at index ${member} from a tuple with ${elements.length} elements`);
    return sequence(elements.map(footprintOf)).offsets[member];
  }
  if (typeof member === "number") fail(span, `can't take offset element of ${type} using an index, use an instance variable`);
  if (isModule(type)) fail(span, `${type} is neither a class, a struct nor a Tuple, it's a module`);
  if (!isNominal(type) || variablesRefusal(type)) fail(span, `type ${type} can't have instance variables`);
  if (isUninstantiated(type)) fail(span, `can't take offsetof element ${member} of uninstantiated generic type ${type}`);
  const index = [...instanceVariables(type).keys()].indexOf(member);
  if (index < 0) fail(span, `type ${type} doesn't have an instance variable called ${member}`);
  const header = isReference(type) ? [TYPE_ID] : [];
  return sequence([...header, ...fieldsOf(type)]).offsets[header.length + index];
}
