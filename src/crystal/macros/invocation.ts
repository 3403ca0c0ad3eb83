/** One call of a built-in macro method: how such methods are declared, and how they read their arguments. */
import { fail } from "../../source/diagnostic.js";
import type * as ast from "../syntax/ast.js";
import type { NodeOf } from "../syntax/parser.js";
import type { Type } from "../types/model/types.js";
import type { Interpreter } from "./interpreter.js";
import { TypeNode, textOf, toValue } from "./values.js";
import type { Result } from "./values.js";

export type Implementation<Self> = (self: Self, call: Invocation) => Result;

interface Options {
  block?: "required" | "optional";
  named?: string;
}

interface CheckedImplementation<Self> extends Options {
  min: number;
  max: number;
  run: Implementation<Self>;
}

/** A bare function takes no arguments and no block. */
export type BuiltIn<Self> = Implementation<Self> | CheckedImplementation<Self>;
export type Methods<Self> = Record<string, BuiltIn<Self>>;

export function takes<Self>(
  count: number | [min: number, max: number],
  run: Implementation<Self>,
  options?: Options,
): CheckedImplementation<Self> {
  const [min, max] = typeof count === "number" ? [count, count] : count;
  return { min, max, run, ...options };
}

export const withBlock = <Self>(run: Implementation<Self>): CheckedImplementation<Self> => takes(0, run, { block: "required" });

export class Invocation {
  constructor(
    readonly interpreter: Interpreter,
    readonly node: ast.Call,
    /** The kind of the receiver, or "" for a top-level function. */
    private readonly owner: string,
    readonly args: readonly ast.Node[],
    private readonly named?: ReadonlyMap<string, ast.Node>,
  ) {}

  get title(): string {
    return `${this.owner}${this.owner ? "#" : "::"}${this.node.name}`;
  }

  apply<Self>(method: BuiltIn<Self>, self: Self): ast.Node {
    const { min, max, block, named, run } = typeof method === "function" ? takes(0, method) : method;
    const given = this.args.length;
    if (block === "required" && !this.node.block) {
      this.fail(`macro '${this.title}' is expected to be invoked with a block, but no block was given`);
    }
    if (!block && this.node.block) this.fail(`macro '${this.title}' is not expected to be invoked with a block, but a block was given`);
    for (const name of this.named?.keys() ?? []) {
      if (name !== named) this.fail(named ? `no named parameter '${name}'` : "named arguments are not allowed here");
    }
    if (given < min || given > max) {
      const expected = min === max ? min : max === Infinity ? `${min}+` : `${min}..${max}`;
      this.fail(`wrong number of arguments for macro '${this.title}' (given ${given}, expected ${expected})`);
    }
    return toValue(run(self, this));
  }

  fail(message: string, hint?: string): never {
    const { source, nameStart, name } = this.node;
    return fail({ source, start: nameStart, end: nameStart + name.length }, message, hint);
  }

  /** Runs the block. */
  yield(...values: ast.Node[]): ast.Node {
    return this.interpreter.runBlock(this.node.block!, values);
  }

  arg<Kind extends ast.Node["kind"]>(index: number, kind: Kind): NodeOf<Kind> {
    const value = this.args[index];
    return value.kind === kind ? (value as NodeOf<Kind>) : this.wrongArgument(index, `a ${kind}`);
  }

  wrongArgument(index: number, wanted: string): never {
    return this.fail(`argument to ${this.title} must be ${wanted}, not ${this.args[index].kind}`);
  }

  /** A string, symbol or id. */
  text(index: number): string {
    return textOf(this.args[index]) ?? this.wrongArgument(index, "a StringLiteral, SymbolLiteral or MacroId");
  }

  integer(index: number): number {
    const { value, numberKind } = this.arg(index, "NumberLiteral");
    return numberKind[0] === "f" ? this.fail(`argument to ${this.title} must be an integer, not ${value}`) : Number(value);
  }

  type(index: number): Type {
    const value = this.args[index];
    return value instanceof TypeNode ? value.type : this.wrongArgument(index, "a TypeNode");
  }

  /** A named Bool argument. */
  flag(name: string, otherwise: boolean): boolean {
    const value = this.named?.get(name);
    if (!value) return otherwise;
    if (value.kind === "BoolLiteral") return value.value;
    return this.fail(`named argument '${name}' to ${this.title} must be a BoolLiteral, not ${value.kind}`);
  }
}
