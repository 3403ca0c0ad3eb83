/** What is known of each local at one point of the code, and how that knowledge joins where paths meet. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type { Node } from "../../syntax/ast.js";
import type { Label, Variable } from "../ir.js";
import type { Type } from "../model/types.js";
import { merge, nilable } from "../model/unions.js";
import { LocalTypes } from "./local-types.js";

export interface Local {
  variable: Variable;
  /** Its place in `LocalTypes`. */
  index: number;
  /** Identifies the JavaScript function that holds it; use from another is a capture. */
  home: object;
  /** Names the same local in every typing of the method. */
  key: () => string;
  declared?: Type;
  /** The places that assign it. A parameter's binding counts as one. */
  assignments: (Node | undefined)[];
  /** It may be assigned after a proc has captured it: later in the code, or anywhere in a loop. */
  changesLate: boolean;
  /** A proc or pointer may change it at any time, so conditions do not narrow it. */
  shared: boolean;
  /** Some read saw Nil, which may have meant "not assigned yet". */
  readAsNil: boolean;
}

const MAX_PASSES = 25;

/** Counts the passes over a loop whose types have not settled. Real code needs two or three. */
export function countPass(passes: number, span: Span | undefined): number {
  if (passes < MAX_PASSES) return passes + 1;
  return fail(span, `can't infer the types here: they are still growing after ${MAX_PASSES} passes (a recursive expansion)`);
}

export class Flow {
  /** No run gets here. */
  dead = false;

  constructor(readonly types = new LocalTypes()) {}

  copy(): Flow {
    const flow = new Flow(this.types.copy());
    flow.dead = this.dead;
    return flow;
  }

  narrowed(local: Local, type: Type): Flow {
    const flow = this.copy();
    if (!local.shared) flow.types.set(local, type);
    return flow;
  }

  /** Widens the locals that this flow has by another's, and tells whether any grew. */
  absorb(other: Flow): boolean {
    let grew = false;
    this.types.compare(other.types, (local, type, theirs) => {
      if (!type || !theirs) return;
      const merged = merge(type.program, [type, theirs]);
      if (merged !== type) grew = true;
      this.types.set(local, merged);
    });
    return grew;
  }
}

/** Where two paths meet. A local that only one of them assigned may be nil. */
export function joinFlows(a: Flow, b: Flow | undefined, combine = merge): Flow {
  if (!b || b.dead) return a;
  if (a.dead) return b;
  const joined = a.copy();
  a.types.compare(b.types, (local, type, other) =>
    joined.types.set(local, type && other ? combine(type.program, [type, other]) : nilable((type ?? other)!)),
  );
  return joined;
}

/** Where `return`, `break` or `next` leads, with all that arrives there. */
export class Exit {
  readonly label: Label = { used: false };
  flow: Flow | undefined;
  /** A declared result type, to which literals are cast. */
  expected: Type | undefined;

  constructor(public type: Type) {}

  arrive(type: Type, flow: Flow): void {
    this.label.used = true;
    this.type = merge(type.program, [this.type, type]);
    this.flow = joinFlows(flow.copy(), this.flow);
  }
}
