/** The block of a call: inlined at each `yield`, or captured as a proc. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { resolveType, unlessInvalid } from "../declare/index.js";
import type { Expr, Variable } from "../ir.js";
import { procOf } from "../model/generics.js";
import { isSubtype, virtualOf } from "../model/hierarchy.js";
import { asProc, asTuple, membersOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { merge, nilable } from "../model/unions.js";
import { fitTo } from "./autocast.js";
import { bindBlockParameters, unpacked } from "./block-parameters.js";
import { Temporaries, cast, neverReturns, newVariable, nil, read, sequence, write } from "./build.js";
import { plainCall } from "./call-site.js";
import type { CallSite } from "./call-site.js";
import { splatElements } from "./calls.js";
import { callMethod } from "./dispatch.js";
import { typeExpression } from "./expressions.js";
import { Exit, countPass } from "./flow.js";
import type { Flow } from "./flow.js";
import type { Frame } from "./frame.js";
import { unnarrowed } from "./narrowed-aliases.js";
import { typeProc } from "./procs.js";
import { admits, isDetermined } from "./restrictions.js";
import type { Matching } from "./restrictions.js";
import { readLocal } from "./variables.js";

/** What a method's `&block : A, B -> R` asks for. Without a restriction `inputs` is undefined. */
interface BlockSignature {
  inputs: Type[] | undefined;
  output: ast.Node | Type | undefined;
}

/** The block as the yielding method sees it. */
export interface InlineBlock {
  given: GivenBlock;
  declaredInputs: Type[] | undefined;
}

interface TypedBlock {
  inputs: Variable[];
  lender: Variable | undefined;
  locals: Variable[];
  exit: Exit;
  body: Expr;
  type: Type;
  /** How many expressions each `yield` adds to the unit. */
  size: number;
}

function signatureOf(def: ast.Def, matching: Matching): BlockSignature {
  const node = def.blockParam?.restriction;
  if (!node) return { inputs: undefined, output: undefined };
  const input = (each: ast.Node): readonly Type[] => {
    if (each.kind === "Underscore") fail(each, "can't use underscore as block argument type");
    if (each.kind !== "Splat") return [each.kind === "Self" ? matching.self : virtualOf(resolveType(each, matching))];
    return (asTuple(resolveType(each.value, matching)) ?? fail(each, "argument to splat must be a tuple type")).args;
  };
  if (node.kind === "ProcNotation") {
    if (node.output?.kind === "TypeOf" && !node.source.library) fail(node.output, "can't use typeof in type restrictions");
    const open = !def.capturesBlock && node.inputs.some(({ kind }) => kind === "Underscore");
    return { inputs: open ? undefined : node.inputs.flatMap(input), output: node.output };
  }
  if (node.kind === "Generic" && node.name.names.join() === "Proc" && node.args.at(-1)?.kind !== "Splat") {
    return { inputs: node.args.slice(0, -1).flatMap(input), output: node.args.at(-1) };
  }
  const type = resolveType(node, matching);
  if (type === type.program.proc)
    fail(node, `can't create an instance of generic class ${type.toString()} without specifying its type vars`);
  const { args } = asProc(type) ?? fail(node, `expected block type to be a function type, not ${type.toString()}`);
  return { inputs: args.slice(0, -1), output: args.at(-1) };
}

const isNode = (output: ast.Node | Type): output is ast.Node => "source" in output;

export class GivenBlock {
  /** The outer locals as the block may find them: as they were before the call, or after any earlier run. */
  private entry: Flow | undefined;
  private readonly breaks: Exit;
  private inputTypes: Type[] | undefined;
  private lenderType: Type | undefined;
  private typed: TypedBlock | undefined;
  /** A later `yield` widened the parameters, so the earlier ones hold stale code. */
  private outgrown = false;

  /** `node` is a Block, or the expression after `&` whose value is `proc`. */
  constructor(
    private readonly frame: Frame,
    private readonly node: ast.Node,
    private readonly proc?: Expr,
  ) {
    this.breaks = new Exit(frame.program.noReturn);
    if (proc && !asProc(proc.type)) {
      const hint = "To pass an expression as a short block, refer to the block's arguments in it as &1, &2 or `it`.";
      fail(node, `expected a function type, not ${proc.type.toString()}`, hint);
    }
  }

  /** Types the whole call, again if need be, and gives it the target of the block's `break`. */
  around(typeCall: () => Expr): Expr {
    const { frame, breaks } = this;
    let call: Expr;
    let passes = 0;
    do {
      passes = countPass(passes, this.node);
      this.outgrown = false;
      call = typeCall();
    } while (this.outgrown);
    if (this.entry) frame.flow = this.entry;
    if (!breaks.flow) return call;
    if (neverReturns(call)) frame.flow.types.forEach((local) => frame.flow.types.set(local, frame.program.noReturn));
    frame.flow.absorb(breaks.flow);
    return { op: "scope", type: merge(frame.program, [call.type, breaks.type]), locals: [], label: breaks.label, body: call };
  }

  /** Fits the block to a method and binds the free variables of its result. Undefined if that must wait for a recursive call's type. */
  prepare(def: ast.Def, matching: Matching, site: CallSite, captured: boolean): { proc?: Expr; inline?: InlineBlock } | undefined {
    const { inference, program } = this.frame;
    const { inputs, output } = signatureOf(def, matching);
    if (captured && inputs) this.checkInputs(inputs);
    // A pattern such as `Array | Hash` names no type, and is matched like one with a free variable.
    const named = (node: ast.Node): Type | undefined =>
      isDetermined(node, matching) ? unlessInvalid(() => resolveType(node, matching)) : undefined;
    const wanted = output && isNode(output) ? named(output) : output;
    const open = output !== undefined && wanted === undefined;
    // A `yield` may give more values than the restriction lists, and only typing it tells their types.
    const takesMore =
      this.node.kind === "Block" && inputs !== undefined && Math.min(this.node.params.length, def.yieldArity ?? 0) > inputs.length;
    const dropped = !output || wanted === program.nil || wanted === program.void;
    const unknownBefore = inference.unknownResults;
    // A method that yields to an unrestricted block sees its result, even if it also captures it.
    const givesNil = dropped && !(def.yieldArity && !inputs);
    const proc = captured ? this.asProc(inputs ?? this.yieldedTypes(def), givesNil ? program.nil : wanted, site) : undefined;
    const typedNow =
      !proc && inputs && (open || !takesMore) && (!dropped || def.yieldArity === undefined)
        ? this.typeFor(this.unpack(inputs.map((type) => read(newVariable("item", type)))).map(({ type }) => type))
        : undefined;
    const result = proc ? asProc(proc.type)!.args.at(-1) : typedNow?.type;
    if (result?.kind === "noReturn" && open && inference.unknownResults > unknownBefore) return undefined;
    if (result && !dropped && !fitsOutput(open && !proc ? unnarrowed(result) : result, wanted, output, matching)) {
      fail(site.span, `expected block to return ${wanted?.toString() ?? toSource(output as ast.Node)}, not ${result.toString()}`);
    }
    if (proc) return { proc };
    return def.yieldArity === undefined ? {} : { inline: { given: this, declaredInputs: inputs } };
  }

  private checkInputs(inputs: Type[]): void {
    if (this.proc) return this.checkProcInputs(inputs);
    const { params, splatIndex } = this.node as ast.Block;
    const unpacks = inputs.length === 1 && membersOf(inputs[0]).every(asTuple);
    if (params.length > inputs.length && splatIndex === undefined && !unpacks) {
      fail(this.node, `wrong number of block parameters (given ${params.length}, expected ${inputs.length})`);
    }
  }

  private yieldedTypes(def: ast.Def): Type[] {
    const own = this.proc && !def.blockParam?.restriction && def.yieldArity ? asProc(this.proc.type)!.args.slice(0, -1) : undefined;
    return own ?? [];
  }

  private asProc(inputs: Type[], result: Type | undefined, site: CallSite): Expr {
    const { frame, node, proc } = this;
    const { program } = frame;
    const fixed = result && !isPattern(result) ? virtualOf(result) : undefined;
    if (!proc) {
      const block = node as ast.Block;
      return typeProc(frame, { span: block, inputs, body: block.body, result: fixed, captured: site.span }, (inner, params) =>
        bindBlockParameters(
          inner,
          block,
          unpacked(
            inner,
            block,
            params.map((param) => read(param)),
          ),
        ),
      );
    }
    const own = asProc(proc.type)!.args;
    this.checkProcInputs(inputs);
    const output = own[own.length - 1];
    if (inputs.every((input, index) => input === own[index]) && (!fixed || fixed === output || fixed === program.nil)) {
      return cast(proc, procOf(inputs, fixed ?? output));
    }
    if (fixed && fixed !== program.nil && !isSubtype(output, fixed)) return proc;
    const params = inputs.map((input) => newVariable("value", input));
    if (proc.op === "read") proc.variable.captured = true;
    const body = callMethod(
      frame,
      proc,
      plainCall(
        node,
        "call",
        params.map((param) => read(param)),
      ),
    );
    const type = fixed ?? output;
    return { op: "proc", type: procOf(inputs, type), function: { params, locals: [], label: { used: false }, body, type }, span: node };
  }

  private checkProcInputs(inputs: readonly Type[]): void {
    const own = asProc(this.proc!.type)!.args.slice(0, -1);
    if (own.length !== inputs.length)
      fail(this.node, `wrong number of block argument's parameters (given ${own.length}, expected ${inputs.length})`);
    inputs.forEach((input, index) => {
      if (isSubtype(input, own[index])) return;
      fail(this.node, `expected block argument's parameter #${index + 1} to be ${input.toString()}, not ${own[index].toString()}`);
    });
  }

  unpack(args: Expr[], temporaries?: Temporaries): Expr[] {
    return this.proc ? args : unpacked(this.frame, this.node as ast.Block, args, temporaries);
  }

  /** The code of one `yield`. */
  run(args: Expr[], lender: Expr | undefined, span: Span): Expr {
    const { program } = this.frame;
    const {
      inputs,
      locals,
      exit,
      body,
      type,
      size,
      lender: lent,
    } = this.typeFor(
      args.map((arg) => arg.type),
      lender?.type,
    );
    this.frame.unit.grow(size, span);
    const bindings = inputs.map((input, index) => write(input, args[index] ?? nil(program)));
    if (lent && lender) bindings.unshift(write(lent, lender, true));
    const block: Expr = { op: "scope", type, locals, label: exit.label, body, inlined: { name: this.frame.name, call: span } };
    if (bindings.length === 0) return block;
    return { op: "scope", type, locals: lent ? [lent, ...inputs] : inputs, label: { used: false }, body: sequence([...bindings, block]) };
  }

  private typeFor(given: Type[], lender?: Type): TypedBlock {
    const { program } = this.frame;
    const known = this.inputTypes ?? given;
    const types = Array.from({ length: Math.max(known.length, given.length) }, (_, index) =>
      known[index] && given[index] ? merge(program, [known[index], given[index]]) : nilable(known[index] ?? given[index]),
    );
    const lenderType = lender && this.lenderType ? merge(program, [lender, this.lenderType]) : (lender ?? this.lenderType);
    if (
      this.typed &&
      lenderType === this.lenderType &&
      types.length === known.length &&
      types.every((type, index) => type === known[index])
    )
      return this.typed;
    if (this.typed) this.outgrown = true;
    [this.inputTypes, this.lenderType] = [types, lenderType];
    this.entry ??= this.frame.flow.copy();
    const { deferredFailure } = this.frame.unit;
    for (let passes = 0; ; passes = countPass(passes, this.node)) {
      this.frame.unit.deferredFailure = deferredFailure;
      const [typed, end] = this.typeBody(types, this.entry);
      if (!this.entry.absorb(end)) return (this.typed = typed);
    }
  }

  private typeBody(types: Type[], entry: Flow): [TypedBlock, Flow] {
    const { program } = this.frame;
    const frame = this.frame.nested(entry.copy());
    const exit = new Exit(program.noReturn);
    [frame.breaks, frame.nexts, frame.loopDepth] = [this.breaks, exit, 0];
    const inputs = types.map((type) => newVariable("item", type));
    const lender = this.lenderType && newVariable("scope", this.lenderType);
    if (lender) frame.withScope = frame.receive("%with", this.node, lender);
    const sizeBefore = frame.unit.size;
    const body = this.proc ? this.callProc(frame, inputs) : this.typeBlock(frame, this.node as ast.Block, inputs);
    const size = frame.unit.size - sizeBefore;
    frame.unit.size = sizeBefore;
    if (exit.flow) frame.flow.absorb(exit.flow);
    return [{ inputs, lender, locals: frame.variables, exit, body, size, type: merge(program, [exit.type, body.type]) }, frame.flow];
  }

  private typeBlock(frame: Frame, block: ast.Block, inputs: Variable[]): Expr {
    const prologue = bindBlockParameters(
      frame,
      block,
      inputs.map((input) => read(input)),
    );
    return sequence([...prologue, typeExpression(frame, block.body)]);
  }

  private callProc(frame: Frame, inputs: Variable[]): Expr {
    const arity = asProc(this.proc!.type)!.args.length - 1;
    let args = inputs.map((input) => read(input));
    if (arity > 1 && args.length === 1 && asTuple(args[0].type)) args = splatElements(this.node, args[0]);
    this.checkProcInputs(args.slice(0, arity).map(({ type }) => type));
    return callMethod(frame, this.proc!, plainCall(this.node, "call", args.slice(0, arity)));
  }
}

/** A restriction such as `Int` or `Enumerable` admits results without being their type. */
export function isPattern(type: Type): boolean {
  return type.kind === "declared" && (type.root || type.typeParams !== undefined);
}

/** `wanted` is the type that `output` names, unless it has a free variable, which this binds. */
function fitsOutput(result: Type, wanted: Type | undefined, output: ast.Node | Type, matching: Matching): boolean {
  if (wanted && isSubtype(result, wanted)) return true;
  return isNode(output) && (!wanted || output.kind === "Generic") && admits(result, output, matching);
}

export function typeYield(frame: Frame, node: ast.Yield): Expr {
  const { block, method } = frame.activation;
  if (!method) fail(node, "can't use `yield` outside a method");
  if (!block) fail(node, "no block given");
  const temporaries = new Temporaries();
  const lender = node.scope && typeExpression(frame, node.scope);
  let values = node.args.map((arg) => typeExpression(frame, arg.kind === "Splat" ? arg.value : arg));
  if (values.some(neverReturns)) return sequence(values);
  if (node.args.some(({ kind }) => kind === "Splat")) values = temporaries.holdAll(values);
  let args = node.args.flatMap((arg, index) => (arg.kind === "Splat" ? splatElements(arg, values[index]) : [values[index]]));
  if (!("given" in block)) return temporaries.around(callMethod(frame, readLocal(frame, block), plainCall(node, "call", args)));
  if (frame.home !== frame.activation.inlined!.caller.home) fail(node, "can't use `yield` inside a proc literal or captured block");
  const { declaredInputs } = block;
  if (declaredInputs) {
    if (args.length < declaredInputs.length)
      fail(node, `wrong number of yield arguments (given ${args.length}, expected ${declaredInputs.length})`);
    args = args.map((arg, index) => {
      const wanted = declaredInputs[index] ?? arg.type;
      const fitted =
        fitTo(arg, wanted) ??
        fail(node.args[index] ?? node, `argument #${index + 1} of yield expected to be ${wanted.toString()}, not ${arg.type.toString()}`);
      return isPattern(wanted) ? fitted : cast(fitted, wanted);
    });
  }
  return temporaries.around(block.given.run(block.given.unpack(args, temporaries), lender, node));
}
