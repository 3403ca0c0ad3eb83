/** The surroundings of the code being typed: its method, its locals, and where its jumps lead. */
import type { Span } from "../../../source/source.js";
import type { TypeOf } from "../../syntax/ast.js";
import type { Expr, Variable } from "../ir.js";
import type { Method, TypeScope } from "../model/members.js";
import type { Program } from "../model/program.js";
import type { Type } from "../model/types.js";
import type { InlineBlock } from "./blocks.js";
import { classValue, newVariable, read } from "./build.js";
import { Flow } from "./flow.js";
import type { Exit, Local } from "./flow.js";
import type { Inference, Unit } from "./inference.js";
import { methodName } from "./invoke.js";
import { typeOfOperands } from "./type-queries.js";

/** One run of a method body, shared by the blocks written in it. */
export interface Activation {
  /** `program.top` at the top level. */
  selfType: Type;
  /** Absent where `self` is a class known at compile time. */
  self?: Local;
  /** Where names are looked up. */
  owner: Type;
  freeVars: Map<string, Type>;
  method?: Method;
  /** What `yield` runs: a block to inline, or the local that holds it as a proc. */
  block?: InlineBlock | Local;
  /** For an inlined method: the frame and place of its call, and its argument types. */
  inlined?: { caller: Frame; call: Span; signature: string };
  /** May call private and protected methods. */
  privileged?: boolean;
}

/** A jump's target, or the reason that it has none here. */
export type JumpTarget = Exit | string;

export class Frame {
  readonly inference: Inference;
  readonly program: Program;
  readonly locals = new Map<string, Local>();
  /** What the enclosing scope or function must declare. */
  readonly variables: Variable[] = [];
  returns: JumpTarget = "can't return from top level";
  breaks: JumpTarget = "invalid break";
  nexts: JumpTarget = "invalid next";
  /** One for each enclosing `begin`: it collects every type that a local takes, since a raise may come at any point. */
  handlers: readonly Flow[] = [];
  loopDepth = 0;
  /** The object of `with ... yield`. */
  withScope: Local | undefined;

  /** `home` identifies the JavaScript function that the code lands in. */
  constructor(
    readonly unit: Unit,
    readonly activation: Activation,
    readonly home: object,
    readonly parent?: Frame,
    public flow = new Flow(),
  ) {
    this.inference = unit.inference;
    this.program = unit.inference.program;
  }

  /** A frame for a block or proc written here. */
  nested(flow: Flow, home: object = this.home): Frame {
    const frame = new Frame(this.unit, this.activation, home, this, flow);
    frame.withScope = this.withScope;
    if (home !== this.home) return frame;
    frame.returns = this.returns;
    frame.handlers = this.handlers;
    return frame;
  }

  get scope(): TypeScope {
    const { owner, selfType, freeVars } = this.activation;
    const self = selfType.kind === "metaclass" && !isClassMethodOnClass(this.activation) ? selfType.instance : selfType;
    return { owner, self, freeVars, typeOf: (node: TypeOf) => typeOfOperands(this, node) };
  }

  /** For backtraces. */
  get name(): string {
    const { method, selfType } = this.activation;
    return method ? methodName(selfType, method.def.name) : this.unit.name;
  }

  find(name: string): Local | undefined {
    return this.locals.get(name) ?? this.parent?.find(name);
  }

  visibleNames(): string[] {
    return [...this.locals.keys(), ...(this.parent?.visibleNames() ?? [])];
  }

  /** A new local that is still unassigned. `at` is where it was written. */
  declare(name: string, at: Span | undefined, variable?: Variable): Local {
    const local: Local = {
      variable: variable ?? newVariable(name, this.program.noReturn),
      index: this.flow.types.locals.length,
      home: this.home,
      key: () => `${this.path()}/${name}@${at?.start}`,
      assignments: [],
      changesLate: false,
      shared: false,
      readAsNil: false,
    };
    this.flow.types.locals.push(local);
    this.locals.set(name, local);
    if (!variable) this.variables.push(local.variable);
    return local;
  }

  /** A local for a variable that its function or scope fills in. */
  receive(name: string, at: Span | undefined, variable: Variable): Local {
    const local = this.declare(name, at, variable);
    local.assignments = [undefined];
    this.flow.types.set(local, variable.type);
    return local;
  }

  /** `self` at the type that the method was typed for. */
  self(): Expr {
    const { self, selfType } = this.activation;
    if (!self) return classValue(selfType.kind === "metaclass" ? selfType.instance : selfType);
    if (self.home !== this.home) self.variable.captured = true;
    return read(self.variable);
  }

  private path(): string {
    const { inlined } = this.activation;
    return inlined ? `${inlined.caller.path()}/${inlined.call.start}:${inlined.signature}` : "";
  }
}

/** In a method that a class value inherits from Class or Object, the type `self` is the metaclass. */
function isClassMethodOnClass({ method, selfType }: Activation): boolean {
  return method !== undefined && method.owner.kind === "declared" && method.owner.root && selfType.kind === "metaclass";
}
