/**
 * The statements of one JavaScript function as they are written, and its variables.
 *
 * Lowering an expression appends whatever statements it needs and gives the code of its value. That
 * code is always a primary expression or is parenthesized, so it can stand anywhere.
 */
import type { Field } from "../representation/layouts.js";
import { shapeOf } from "../representation/shapes.js";
import type { Variable } from "../types/ir.js";
import { identifier } from "../../image/escape.js";
import type { Halves } from "./halves.js";
import type { Usage } from "./summary.js";

export type Block = string[];

/** The JavaScript variable that holds one field of a struct variable. */
export interface Part extends Field {
  name: string;
}

interface Binding {
  code: string;
  /** The block that declares it, with the line kept free for the declaration. */
  home: Block;
  declaration: { text: string };
  declared: boolean;
  cell?: string;
  halved: boolean;
  halves?: Halves;
  parts?: Part[];
}

const NAME_OR_LITERAL = /^(?:[\w$]+|[\d.]+|\(-?[\d.]+n?\)|"[^"\\]*")$/;

/** Whether code can be repeated or dropped. Its value may still change at the next statement. */
export const isSimple = (code: string): boolean => NAME_OR_LITERAL.test(code);

export const textOf = (block: Block): string => block.reduce((text, line) => text + line, "");

export class Statements {
  block: Block = [];
  /** Counts statements, so that a caller can tell whether lowering something added any. */
  written = 0;
  /** Parameters to keep as halves the next time that they are bound, because that is how their argument comes. */
  readonly halvedOnce = new Set<Variable>();
  private readonly bindings = new Map<Variable, Binding>();
  private readonly changing = new Set<string>();
  private readonly assigned: Variable[] = [];
  private serial = 0;

  constructor(private readonly usage: Usage) {}

  add(statement: string): void {
    this.block.push(`${statement}\n`);
    this.written++;
  }

  /** Evaluates code for its effects. */
  discard(code: string): void {
    if (!isSimple(code)) this.add(`${code};`);
  }

  /** The statements that `write` adds, kept out of the current block. */
  nested(write: () => void): string {
    const { block, written } = this;
    this.block = [];
    write();
    const text = textOf(this.block);
    this.block = block;
    this.written = written;
    return text;
  }

  freshName(hint: string): string {
    return identifier(hint, ++this.serial);
  }

  /** Whether code gives the same value whatever runs first. */
  isStable(code: string): boolean {
    return isSimple(code) && !this.changing.has(code);
  }

  /** Evaluates code now, and gives a simple way to say its value. */
  hold(code: string): string {
    return isSimple(code) ? code : this.snapshot(code);
  }

  /** Evaluates code now, and gives a stable way to say its value. */
  snapshot(code: string): string {
    if (this.isStable(code)) return code;
    const name = this.freshName("t");
    this.add(`const ${name} = ${code};`);
    return name;
  }

  /** Lowers operands from left to right. One that needs statements makes those before it be saved first. */
  inOrder(lowerings: readonly (() => string)[]): string[] {
    const codes: string[] = [];
    const slots: number[] = [];
    let saved = 0;
    for (const lower of lowerings) {
      const { written } = this;
      const code = lower();
      for (; this.written !== written && saved < codes.length; saved++) {
        if (this.isStable(codes[saved])) continue;
        const name = this.freshName("t");
        this.block[slots[saved]] = `const ${name} = ${codes[saved]};\n`;
        codes[saved] = name;
      }
      codes.push(code);
      slots.push(this.block.push("") - 1);
    }
    return codes;
  }

  /** Gives the variables fresh names while `write` runs. Parameters are declared by the function's head. */
  withVariables<Result>(params: readonly Variable[], locals: readonly Variable[], write: (paramNames: string[]) => Result): Result {
    const variables = [...params, ...locals.filter((local) => !params.includes(local))];
    const outer = variables.map((variable) => this.bindings.get(variable));
    const [home, declaration] = [this.block, { text: "" }];
    const line = home.push("") - 1;
    const names = variables.map((variable, index) => {
      const code = this.freshName(variable.name);
      const halved = this.halvedOnce.delete(variable) || this.usage.halved.has(variable);
      this.bindings.set(variable, { code, home, declaration, declared: index < params.length, halved });
      if (this.usage.reassigned.has(variable)) this.changing.add(code);
      return code;
    });
    const result = write(names.slice(0, params.length));
    home[line] = declaration.text;
    if (declaration.text) this.written++;
    variables.forEach((variable, index) => (outer[index] ? this.bindings.set(variable, outer[index]) : this.bindings.delete(variable)));
    return result;
  }

  /** Runs `write`, and gives the variables from outside it that it assigns and that no proc shares. */
  assignedBy(write: () => void): Variable[] {
    const start = this.assigned.length;
    write();
    return [...new Set(this.assigned.slice(start))].filter((variable) => {
      const binding = this.bindings.get(variable);
      return binding?.declared === true && this.changing.has(binding.code) && !variable.captured;
    });
  }

  /** Makes a variable that is never written another name for one that does not change while it lives. */
  rename(variable: Variable, code: string): void {
    Object.assign(this.bindingOf(variable), { code, declared: true });
  }

  nameOf(variable: Variable): string {
    return this.bindingOf(variable).code;
  }

  /** Whether writing stable code to the variable would only give that code another name. */
  canAlias(variable: Variable): boolean {
    const { declared, home } = this.bindingOf(variable);
    return !declared && home === this.block && !this.usage.reassigned.has(variable);
  }

  /** The variable as something to assign to. */
  place(variable: Variable): string {
    const binding = this.bindingOf(variable);
    if (!binding.declared) {
      binding.declaration.text += `let ${binding.code} = ${shapeOf(variable.type) === "number" ? "0" : "null"};\n`;
      binding.declared = true;
      this.changing.add(binding.code);
    }
    return binding.code;
  }

  /** Any call can change a variable that a proc writes, so reading one is not simple. */
  read(variable: Variable): string {
    const code = this.place(variable);
    return variable.captured && this.changing.has(code) ? `(${code})` : code;
  }

  write(variable: Variable, code: string): void {
    const binding = this.bindingOf(variable);
    this.noteAssigned(variable);
    if (binding.declared || binding.home !== this.block) return this.add(`${this.place(variable)} = ${code};`);
    binding.declared = true;
    if (this.usage.reassigned.has(variable)) this.add(`let ${binding.code} = ${code};`);
    else if (this.isStable(code)) binding.code = code;
    else this.add(`const ${binding.code} = ${code};`);
  }

  /** Keeps a variable as halves, if it is about to be written for the only time. */
  preferHalves(variable: Variable): void {
    if (!variable.captured && this.canAlias(variable)) this.bindingOf(variable).halved = true;
  }

  /** The two JavaScript variables of one that is kept as halves. */
  halvesOf(variable: Variable): Halves | undefined {
    const binding = this.bindingOf(variable);
    if (!binding.halved) return undefined;
    if (!binding.halves) {
      const [high, low] = [`${binding.code}high`, `${binding.code}low`];
      binding.halves = { high, low };
      binding.declaration.text += `let ${high} = 0, ${low} = 0;\n`;
      this.changing.add(high).add(low);
    }
    return binding.halves;
  }

  /** One JavaScript variable for each field, in place of the variable's own. A parameter comes whole, and stays so. */
  partsOf(variable: Variable, fields: readonly Field[]): Part[] | undefined {
    const binding = this.bindingOf(variable);
    if (binding.declared) return binding.parts;
    binding.declared = true;
    binding.parts = fields.map((field) => ({ ...field, name: this.freshName(`${variable.name}_${field.property}`) }));
    for (const { name } of binding.parts) {
      binding.declaration.text += `let ${name} = 0;\n`;
      this.changing.add(name);
    }
    return binding.parts;
  }

  noteAssigned(variable: Variable): void {
    this.assigned.push(variable);
  }

  /** A variable that lives as long as this one, to hold the one cell that points at it. */
  cellOf(variable: Variable): string {
    const binding = this.bindingOf(variable);
    if (!binding.cell) binding.declaration.text += `let ${(binding.cell = this.freshName("cell"))};\n`;
    return binding.cell;
  }

  private bindingOf(variable: Variable): Binding {
    const binding = this.bindings.get(variable);
    if (!binding) throw new Error(`BUG: variable '${variable.name}' is used outside its scope`);
    return binding;
  }
}
