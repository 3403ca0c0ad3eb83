/**
 * Gives the variables of typed code their registers as it is lowered.
 *
 * A variable is declared by its first write, as long as every later use stands in that write's region. One that turns
 * out to be used elsewhere is declared blank at the start of its scope instead.
 */
import type { Variable } from "../../types/ir.js";
import { assign, blank, declare, lastOf, sequence } from "./build.js";
import { newRegister } from "./term.js";
import type { Register, Term } from "./term.js";

interface Region {
  isOpen: boolean;
}

interface Declaration {
  register: Register;
  /** The terms that start its scope. */
  prelude: Term[];
  /** How many loops and procs, and how many procs, surround its scope. */
  repeats: number;
  procs: number;
  /** Where it is visible, once it is declared. */
  region: Region | undefined;
  firstWrite: Term | undefined;
  cell: Register | undefined;
}

const EVERYWHERE: Region = { isOpen: true };

export class Registers {
  private readonly declarations = new Map<Variable, Declaration>();
  /** For a register that was given the object of another, that other. */
  private readonly sources = new Map<Register, Register>();
  private region = EVERYWHERE;
  private repeats = 0;
  private procs = 0;

  inRegion(lower: () => Term, kind?: "loop" | "proc"): Term {
    const { region, repeats, procs } = this;
    this.region = { isOpen: true };
    if (kind) this.repeats++;
    if (kind === "proc") this.procs++;
    const term = lower();
    this.region.isOpen = false;
    this.region = region;
    this.repeats = repeats;
    this.procs = procs;
    return term;
  }

  /** A scope can be entered inside itself, so each entry has registers of its own. */
  inScope(params: readonly Variable[], locals: readonly Variable[], lower: () => Term): Term {
    if (params.length + locals.length === 0) return lower();
    const { declarations, repeats, procs } = this;
    const variables = params.length === 0 ? locals : [...params, ...locals.filter((local) => !params.includes(local))];
    const outer = variables.map((variable) => declarations.get(variable));
    const prelude: Term[] = [];
    variables.forEach((variable, index) => {
      const register = newRegister(variable.name, variable.type);
      const region = index < params.length ? EVERYWHERE : undefined;
      declarations.set(variable, { register, prelude, repeats, procs, region, firstWrite: undefined, cell: undefined });
    });
    const body = lower();
    variables.forEach((variable, index) => outer[index] && declarations.set(variable, outer[index]));
    return prelude.length === 0 ? body : sequence([...prelude, body]);
  }

  use(variable: Variable): Register {
    const declaration = this.declarationOf(variable);
    const { register, firstWrite } = declaration;
    if (declaration.procs !== this.procs) register.captured = true;
    if (declaration.region?.isOpen) return register;
    declaration.region = EVERYWHERE;
    declaration.prelude.push(declare(register, blank(register.type)));
    if (firstWrite) {
      firstWrite.op = "set";
      register.assigned = true;
    }
    return register;
  }

  write(variable: Variable, value: Term): Term {
    const declaration = this.declarationOf(variable);
    const source = registerOf(value);
    if (source && source !== declaration.register) this.sources.set(declaration.register, source);
    // Procs that are made on different turns of a loop share a variable from outside it.
    const isShared = declaration.procs !== this.procs || (variable.captured && declaration.repeats !== this.repeats);
    if (declaration.region || isShared) return assign(this.use(variable), value);
    const term = declare(declaration.register, value);
    declaration.region = this.region;
    declaration.firstWrite = lastOf(term);
    return term;
  }

  /** The register that keeps the one cell which points at the variable. */
  cellOf(variable: Variable): Register {
    const declaration = this.declarationOf(variable);
    Object.assign(this.use(variable), { assigned: true, captured: true });
    if (!declaration.cell) {
      declaration.cell = { ...newRegister("cell", variable.type.program.opaque), assigned: true, captured: true };
      declaration.prelude.push(declare(declaration.cell, blank(declaration.cell.type)));
    }
    return declaration.cell;
  }

  noteFilled(object: Term): void {
    for (let register = registerOf(object); register && !register.filled; register = this.sources.get(register)) register.filled = true;
  }

  private declarationOf(variable: Variable): Declaration {
    const declaration = this.declarations.get(variable);
    if (!declaration) throw new Error(`BUG: variable '${variable.name}' is used outside its scope`);
    return declaration;
  }
}

function registerOf(value: Term): Register | undefined {
  const last = lastOf(value);
  return last.op === "convert" ? registerOf(last.args[0]) : last.op === "read" ? last.detail : undefined;
}
