/**
 * Folds the first stores to a new object into its constructor call: `new Point(x, y)`, not
 * `new Point(0, 0)` and two stores. V8 then sees fields that keep one kind of value from the start.
 *
 * The allocation is put off until something looks at the object.
 */
import type { Expr, Variable } from "../types/ir.js";
import { asInstanceOf } from "../types/model/types.js";
import { shapeOf } from "../runtime/representation.js";
import { zeroCode } from "./conversions.js";
import { fieldName } from "./escape.js";
import type { Block } from "./statements.js";
import type { Node, Writer } from "./writer.js";

interface Unbuilt {
  name: string;
  block: Block;
  className: string;
  /** Stable code for each field, by its property. */
  fields: Map<string, string>;
  built: boolean;
  /** How many loops and procs surround it. */
  depth: number;
}

export class Constructions {
  private readonly objects = new Map<string, Unbuilt>();

  constructor(private readonly writer: Writer) {}

  /** Takes over a write that gives a variable a new object, or another name for one. */
  bind({ variable, value, alias }: Node<"write">): boolean {
    const { statements, chunk } = this.writer;
    if (!statements.canAlias(variable) || variable.type !== value.type) return false;
    if (value.op === "allocate" && shapeOf(value.type) === "object" && !asInstanceOf(value.type, value.type.program.staticArray)) {
      const fields = new Map(chunk.layouts.of(value.type).fields.map(({ property, type }) => [property, zeroCode(chunk, type)]));
      const name = statements.freshName("object");
      this.objects.set(name, { name, block: statements.block, className: chunk.classOf(value.type), fields, built: false, depth: this.writer.repeats });
      statements.write(variable, name);
      return true;
    }
    const object = alias ? this.unbuilt(value) : undefined;
    if (object) statements.write(variable, object.name);
    return object !== undefined;
  }

  /** Takes over a store to an object that is still to be built. */
  store(expr: Node<"setField">): boolean {
    const { statements } = this.writer;
    const object = this.unbuilt(expr.object);
    if (object?.block !== statements.block) return false;
    const value = this.writer.owned(expr.value, expr.fieldType);
    if (object.built) statements.add(`${object.name}.${fieldName(expr.name)} = ${value};`);
    else object.fields.set(fieldName(expr.name), statements.snapshot(value));
    return true;
  }

  /** The code of a field of an object that is still to be built, unless the read could come round again after a store. */
  load(expr: Node<"field">): string | undefined {
    const object = this.unbuilt(expr.object);
    const code = object?.depth === this.writer.repeats ? object.fields.get(fieldName(expr.name)) : undefined;
    return code !== undefined && this.writer.statements.isStable(code) ? code : undefined;
  }

  unbuilt(expr: Expr | undefined): Unbuilt | undefined {
    const object = expr?.op === "read" ? this.objects.get(this.writer.statements.nameOf(expr.variable)) : undefined;
    return object?.built ? undefined : object;
  }

  /** Builds the variable's object if that is still to do. A branch being written joins its block later, so this comes before it. */
  build(variable: Variable): void {
    const object = this.objects.get(this.writer.statements.nameOf(variable));
    if (!object || object.built) return;
    object.built = true;
    object.block.push(`const ${object.name} = new ${object.className}(${[...object.fields.values()].join(", ")});\n`);
  }
}
