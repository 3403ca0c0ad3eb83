/**
 * A call on a large hierarchy goes through a function that all such calls share, which picks the method by the receiver's type id.
 *
 * The function is a tree of units, each for a run of concrete types. Types made later have higher ids, so a new
 * subclass retypes the root and the last branch, and neither the other branches nor the callers.
 */
import { CompileFailure } from "../../../source/diagnostic.js";
import { Source } from "../../../source/source.js";
import type { Span } from "../../../source/source.js";
import { deprecationOf, instanceVariables } from "../declare/index.js";
import type { Expr, FunctionBody } from "../ir.js";
import { isSubtype } from "../model/hierarchy.js";
import { declarationOf, devirtualize, isNominal, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import { autocastTo } from "./autocast.js";
import { firstOf } from "./branches.js";
import type { Branch } from "./branches.js";
import { Temporaries, int32, newLabel, newVariable, read } from "./build.js";
import type { Builtin } from "./builtins.js";
import { withArgs } from "./call-site.js";
import type { CallSite } from "./call-site.js";
import { callLibrary } from "./calls.js";
import { callCase, matchedTargets } from "./dispatch.js";
import type { Frame } from "./frame.js";
import { bodyFrame } from "./globals.js";
import type { Inference, Unit } from "./inference.js";
import { methodName } from "./invoke.js";
import { caseTable } from "./receivers.js";
import type { CaseTable, ReceiverCase } from "./receivers.js";
import type { Match } from "./resolution.js";

/** Up to this many cases are tested at the call itself, which is quickest to run. */
const MOST_CASES_IN_PLACE = 24;
const BRANCHING = 32;

/** Backtraces leave out the library's frames, and so those of a dispatch. */
const NOWHERE: Span = { source: new Source("", "", true), start: 0, end: 0 };

type Rows = CaseTable["rows"];

/** Builds the call through a shared dispatch, if the receiver has many cases and none of them depends on who calls. */
export function sharedCall(frame: Frame, open: Type, site: CallSite): Builtin | undefined {
  const { inference, unit } = frame;
  const { cases } = caseTable(inference, open, site.name);
  if (site.hasBlock || cases.length <= MOST_CASES_IN_PLACE) return undefined;
  const enumerate = (type: Type): readonly Type[] => inference.subtypes.of(type);
  const argTypes = matchedTargets(cases.find((each) => !isAbstractClass(each)) ?? cases[0], site, enumerate)?.[0]?.argTypes;
  if (!argTypes) return undefined;

  const needsPublic = site.node?.receiver !== undefined && !frame.activation.privileged;
  const allows = (each: ReceiverCase): boolean =>
    matchedTargets(each, site, enumerate)?.every(
      (target) => target.argTypes.every((type, index) => type === argTypes[index]) && ignoresCaller(target.match, each.type, needsPublic),
    ) ?? isAbstractClass(each);
  const key = `dispatch ${open.id} ${site.name} ${argTypes.map(({ id }) => id).join()} ${JSON.stringify(site.names)}`;
  const kindOfCall = `${key} ${site.args.map(({ type }) => type.id).join()} ${needsPublic}`;
  const isShared = (): boolean => allCasesAllow(caseTable(inference, open, site.name), kindOfCall, allows);
  if (!isShared()) return undefined;
  inference.subtypes.watch(open, kindOfCall, unit, isShared);

  return (self, given) => {
    const args = given.map((arg, index) => (arg.type === argTypes[index] ? arg : autocastTo(arg, argTypes[index])!));
    return new SharedDispatch(inference, key, open, withArgs(site, args)).call(unit, [self, ...args]);
  };
}

/** It need not have the class methods of its subclasses: a call of one raises at run time. */
const isAbstractClass = ({ type, exact }: ReceiverCase): boolean => exact && type.kind === "metaclass" && declarationOf(type)!.abstract;

function allCasesAllow({ cases, casesAllowingSharing }: CaseTable, kindOfCall: string, allows: (each: ReceiverCase) => boolean): boolean {
  let count = casesAllowingSharing.get(kindOfCall) ?? 0;
  while (count < cases.length && allows(cases[count])) count++;
  casesAllowingSharing.set(kindOfCall, count);
  return count === cases.length;
}

function ignoresCaller({ method }: Match, receiver: Type, needsPublic: boolean): boolean {
  const { def } = method;
  if ((needsPublic && method.visibility !== "public") || def.assignsSpecialVar || deprecationOf(method)) return false;
  if (def.params.some(({ defaultValue }) => defaultValue?.kind === "MagicConstant")) return false;
  // A caller can change a struct through its getter, but not through a function that returns it.
  const holder = devirtualize(receiver);
  const field = def.body.kind === "InstanceVar" && isNominal(holder) ? instanceVariables(holder).get(def.body.name) : undefined;
  return !field || !membersOf(field.type).some((member) => isSubtype(member, receiver.program.struct));
}

class SharedDispatch {
  /** `site` is the call that came first. */
  constructor(
    private readonly inference: Inference,
    private readonly key: string,
    private readonly open: Type,
    private readonly site: CallSite,
  ) {}

  call(caller: Unit, operands: Expr[]): Expr {
    return this.callUnit(caller, this.key, operands, this.site.span, (frame, params) => {
      const { program } = frame;
      frame.unit.enumerate(this.open);
      const { rows } = caseTable(this.inference, this.open, this.site.name);
      // These values are JavaScript's own, and carry no id.
      const plain = [program.nil, program.bool, program.symbol, program.string].filter((type) => isSubtype(type, this.open));
      const branches = plain.map((type): Branch => {
        const condition: Expr = { op: "isA", type: program.bool, value: params[0], target: type, exact: true };
        return { condition, then: this.callCase(frame, params, rows.find(({ concrete }) => concrete === type)!.case) };
      });
      return oneOf(branches, this.search(frame, params, rows.slice()));
    });
  }

  private callUnit(caller: Unit, key: string, args: Expr[], span: Span, type: (frame: Frame, params: Expr[]) => Expr): Expr {
    const describe = (): { name: string; span: Span } => ({ name: methodName(this.open, this.site.name), span: this.site.span });
    const target = this.inference.unit(caller, key, describe, (unit): FunctionBody => {
      const frame = bodyFrame(unit, this.inference.program.top);
      frame.activation.privileged = unit.hasSelf = true;
      const params = [newVariable("self", this.open), ...this.site.args.map((arg) => newVariable("argument", arg.type))];
      const body = type(
        frame,
        params.map((param) => read(param)),
      );
      return { params, locals: frame.variables, label: newLabel(), body, type: body.type };
    });
    return { op: "call", type: target.type, target, args, span };
  }

  /** Picks among the rows themselves if they are few, and else among runs of them. */
  private search(frame: Frame, params: Expr[], rows: Rows): Expr {
    const temporaries = new Temporaries();
    const id = temporaries.hold(callLibrary(frame, NOWHERE, frame.program.internals, "type_id", [params[0]]));
    const unmatched: Expr = { op: "unmatched", type: frame.program.noReturn, value: params[0], method: this.site.name, span: NOWHERE };
    let runLength = 1;
    while (runLength * BRANCHING < rows.length) runLength *= BRANCHING;
    const parts: { firstId: number; code: Expr }[] = [];
    for (let from = 0; from < rows.length; from += runLength) {
      const firstId = rows[from].concrete.id;
      const code =
        runLength === 1
          ? oneOf([{ condition: compared(id, "==", firstId), then: this.callCase(frame, params, rows[from].case) }], unmatched)
          : this.callRun(frame, params, rows.slice(from, from + runLength));
      parts.push({ firstId, code });
    }
    const halved = (from: number, to: number): Expr => {
      if (to - from === 1) return parts[from].code;
      const middle = (from + to) >> 1;
      return oneOf([{ condition: compared(id, "<", parts[middle].firstId), then: halved(from, middle) }], halved(middle, to));
    };
    return temporaries.around(halved(0, parts.length));
  }

  /** Rows are never taken out, so its ends and its length identify a run. */
  private callRun(caller: Frame, operands: Expr[], run: Rows): Expr {
    const key = `${this.key} ${run[0].concrete.id} ${run[run.length - 1].concrete.id} ${run.length}`;
    return this.callUnit(caller.unit, key, operands, NOWHERE, (frame, params) => this.search(frame, params, run));
  }

  private callCase(frame: Frame, [self, ...args]: Expr[], receiver: ReceiverCase): Expr {
    try {
      return callCase(frame, self, { ...withArgs(this.site, args), span: NOWHERE, node: undefined }, receiver);
    } catch (error) {
      const places = error instanceof CompileFailure ? [error.diagnostic, ...error.diagnostic.trace] : [];
      for (const place of places) if (place.span?.source === NOWHERE.source) place.span = this.site.span;
      throw error;
    }
  }
}

function oneOf(branches: Branch[], otherwise: Expr): Expr {
  return firstOf(branches, otherwise, merge(otherwise.type.program, [...branches.map(({ then }) => then.type), otherwise.type]));
}

function compared(id: Expr, method: "==" | "<", other: number): Expr {
  const { program } = id.type;
  const intrinsic = { kind: "primitive", name: "number", method } as const;
  return { op: "intrinsic", type: program.bool, intrinsic, args: [id, int32(program, other)], span: NOWHERE };
}
