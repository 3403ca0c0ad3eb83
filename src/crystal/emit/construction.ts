/**
 * Builds objects as late as possible, and immutable structs only if something needs them whole.
 *
 * The first stores to a new object are folded into its constructor call: `new Point(x, y)`, not `new Point(0, 0)`
 * and two stores. V8 then sees fields that keep one kind of value from the start. The fields of an immutable struct
 * or tuple go on being read from the variables that it was built of, so one that never leaves its function is dropped.
 */
import { isConcreteStruct, shapeOf } from "../representation/shapes.js";
import type { Expr, Variable } from "../types/ir.js";
import { asInstanceOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { zeroCode } from "./conversions.js";
import { fieldName, itemName } from "../../image/escape.js";
import type { Block } from "./statements.js";
import type { Node, Writer } from "./writer.js";

interface Construction {
  name: string;
  type: Type;
  block: Block;
  /** Where in the block it is built. */
  line: number;
  /** Stable code for each field, by its property. */
  fields: Map<string, string>;
  /** How many times code has asked for it whole. The first builds it. */
  reads: number;
  /** How many loops and procs surround it. */
  depth: number;
  /** Its fields will never change. */
  sealed: boolean;
}

const NAMES = /object\$\d+/g;
const DECLARATIONS = /^const (object\$\d+) = .*\n/gm;

/** Whether this calls the method that gives a new object the values that its class body declares. */
export const isAllocation = (expr: Expr): boolean => expr.op === "call" && expr.args.length === 0 && expr.target.name.endsWith(".allocate");

export class Constructions {
  private readonly objects = new Map<string, Construction>();

  constructor(private readonly writer: Writer) {}

  /** Takes over a write that gives a variable a new object, or another name for one. */
  bind({ variable, value, alias }: Node<"write">): boolean {
    const { statements } = this.writer;
    if (!statements.canAlias(variable) || variable.type !== value.type) return false;
    if (isAllocation(value)) {
      statements.write(variable, this.reopened(this.writer.value(value)));
      return true;
    }
    const object = this.begin(value) ?? (alias ? this.unbuilt(value) : undefined);
    if (object) statements.write(variable, object.name);
    return object !== undefined;
  }

  /** Takes over a store to an object that is still to be built. */
  store(expr: Node<"setField">): boolean {
    const { statements } = this.writer;
    const object = this.unbuilt(expr.object);
    if (object?.block !== statements.block) return false;
    const value = this.writer.owned(expr.value, expr.fieldType);
    if (object.reads > 0) statements.add(`${object.name}.${fieldName(expr.name)} = ${value};`);
    else object.fields.set(fieldName(expr.name), statements.snapshot(value));
    return true;
  }

  /** The code that reads a field. That of an object still to be built is known, unless the read could come round again after a store. */
  load(expr: Expr, property: string): string {
    const unbuilt = this.unbuilt(expr);
    const early = unbuilt?.depth === this.writer.repeats ? unbuilt.fields.get(property) : undefined;
    if (early !== undefined && this.writer.statements.isStable(early)) return early;
    return this.fieldOf(this.writer.value(expr), property);
  }

  unbuilt(expr: Expr | undefined): Construction | undefined {
    const object = this.heldBy(expr);
    return object?.reads === 0 ? object : undefined;
  }

  isSealed(expr: Expr): boolean {
    return expr.op === "tuple" || this.heldBy(expr)?.sealed === true;
  }

  /** Builds the variable's object if that is still to do. */
  read(variable: Variable): void {
    const object = this.objects.get(this.writer.statements.nameOf(variable));
    if (object && object.reads++ === 0) this.build(object);
  }

  /** Takes what an inlined `new` gives. If nothing saw the object on the way, its fields are those that it was built with. */
  finish(code: string): void {
    const object = this.objects.get(code);
    if (object?.reads !== 1 || !this.isImmutable(object.type)) return;
    object.sealed = [...object.fields.values()].every((field) => this.writer.statements.isStable(field));
  }

  /** A function's text without the structs that only had their fields read. */
  withoutUnused(text: string): string {
    const sealed = [...this.objects.values()].filter((object) => object.sealed);
    if (sealed.length === 0) return text;
    const mentions = new Map<string, number>();
    for (const name of text.match(NAMES) ?? []) mentions.set(name, (mentions.get(name) ?? 0) + 1);
    const unused = new Set<string>();
    for (const { name, fields } of sealed.reverse()) {
      if (mentions.get(name) !== 1) continue;
      unused.add(name);
      for (const code of fields.values()) mentions.set(code, mentions.get(code)! - 1);
    }
    return text.replace(DECLARATIONS, (line, name: string) => (unused.has(name) ? "" : line));
  }

  /** An immutable struct or tuple of these stable fields. */
  addSealed(type: Type, fields: Map<string, string>): Construction {
    const object = Object.assign(this.add(type, fields), { reads: 1, sealed: true });
    this.build(object);
    return object;
  }

  /** The code of a field of the object that `code` gives. */
  fieldOf(code: string, property: string): string {
    const object = this.objects.get(code);
    return (object?.sealed && object.fields.get(property)) || `${code}.${property}`;
  }

  isImmutable(type: Type): boolean {
    return isConcreteStruct(type) && !this.writer.surroundings.mutability.needsCopy(type);
  }

  /** Puts off again an object that an inlined `allocate` built only to return it. */
  private reopened(code: string): string {
    const object = this.objects.get(code);
    if (object?.reads !== 1) return code;
    object.block[object.line] = "";
    object.reads = 0;
    return code;
  }

  private heldBy(expr: Expr | undefined): Construction | undefined {
    return expr?.op === "read" ? this.objects.get(this.writer.statements.nameOf(expr.variable)) : undefined;
  }

  private begin(value: Expr): Construction | undefined {
    const { chunk, statements } = this.writer;
    const { type } = value;
    if (value.op === "allocate" && shapeOf(type) === "object" && !asInstanceOf(type, type.program.staticArray)) {
      return this.add(type, new Map(chunk.layouts.of(type).fields.map((field) => [field.property, zeroCode(chunk, field.type)])));
    }
    if (value.op !== "tuple" || !this.isImmutable(type)) return undefined;
    const { fields } = chunk.layouts.of(type);
    const items = value.items.map((item, index) => statements.snapshot(this.writer.owned(item, fields[index].type)));
    return this.addSealed(type, new Map(items.map((code, index) => [itemName(index), code])));
  }

  private add(type: Type, fields: Map<string, string>): Construction {
    const { statements, repeats } = this.writer;
    const name = statements.freshName("object");
    const object = { name, type, fields, block: statements.block, line: -1, reads: 0, depth: repeats, sealed: false };
    this.objects.set(name, object);
    return object;
  }

  /** A branch being written joins the object's block later, so this comes before it. */
  private build(object: Construction): void {
    const { name, type, block, fields } = object;
    object.line = block.push(`const ${name} = new ${this.writer.chunk.classOf(type)}(${[...fields.values()].join(", ")});\n`) - 1;
  }
}
