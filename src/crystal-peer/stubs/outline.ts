/** What a library shows, with every type worked out, ready to be written in another language. Nothing is run. */
import { CompileFailure } from "../../crystal/diagnostic.js";
import { globalType } from "../../crystal/types/declare/index.js";
import { ancestorFor } from "../../crystal/types/model/hierarchy.js";
import { asProc, declarationOf, isNominal } from "../../crystal/types/model/types.js";
import type { DeclaredType, GenericInstance, Type } from "../../crystal/types/model/types.js";
import { compileCall, fullCall } from "../calls/call-code.js";
import { obstacleIn } from "../calls/crystal-method.js";
import type { CrystalType } from "../objects/crystal-type.js";
import type { Side } from "../surface/annotations.js";
import { expectationOf, ofNode } from "../surface/expectations.js";
import type { Expectation } from "../surface/expectations.js";
import { membersIn } from "../surface/members.js";
import type { Parameter, Signature } from "../surface/signature.js";
import { callFormsOf, hashUse, isFromEnumerable, recordFieldsOf } from "./call-forms.js";

/** Undefined where only a call could tell. */
export type KnownType = Type | undefined;

export interface ParameterOutline {
  name: string;
  type: KnownType;
  optional: boolean;
  wantsHash: boolean;
}

export interface OverloadOutline {
  /** Those that may be given by position. */
  params: ParameterOutline[];
  splat?: ParameterOutline;
  named: ParameterOutline[];
  doubleSplat?: ParameterOutline;
  /** Set if an annotation says how many of `params` to show as positional. */
  positionalCount?: number;
  block?: { optional: boolean; inputs: KnownType[] | undefined; output: KnownType };
  result: KnownType;
}

export interface MethodOutline {
  name: string;
  doc?: string;
  overloads: OverloadOutline[];
  isGetter?: boolean;
  /** Set for what another language has of its own: `dup`, and the methods of Enumerable. */
  isBuiltIn?: boolean;
}

export interface TypeOutline {
  type: CrystalType;
  /** Empty for the top level. */
  path: string[];
  isModule: boolean;
  doc?: string;
  /** The element type, if it is Enumerable. */
  element?: Type;
  /** If it is a record, the getters that make it up. */
  recordFields?: string[];
  methods: Record<Side, MethodOutline[]>;
  constants: { name: string; type: KnownType; doc?: string }[];
  nested: TypeOutline[];
}

function unlessInvalid<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CompileFailure) return undefined;
    throw error;
  }
}

const known = (expectation: Expectation): KnownType => (expectation.kind === "exact" ? expectation.type : undefined);

function resultOf({ view, exposed, crystalType }: CrystalType, side: Side, signature: Signature): KnownType {
  const { returnsNil, returnType, target } = signature;
  if (returnsNil) return view.program.nil;
  if (target === "new") return exposed;
  if (returnType) return unlessInvalid(() => known(ofNode(returnType, signature)));
  const call = fullCall(signature, side === "class" ? crystalType : exposed);
  return call && unlessInvalid(() => compileCall(view, call).type);
}

function blockOf(signature: Signature): OverloadOutline["block"] {
  const { block, storesBlock } = signature;
  if (!block) return storesBlock ? { optional: true, inputs: undefined, output: undefined } : undefined;
  const resolved = (node: Parameter["restriction"]): KnownType => node && unlessInvalid(() => known(ofNode(node, signature)));
  const whole = resolved(block.whole);
  const proc = whole && asProc(whole);
  if (proc) return { optional: false, inputs: proc.args.slice(0, -1), output: proc.args.at(-1) };
  const { arity } = block;
  const inputs = arity === undefined ? undefined : Array.from({ length: arity }, (_, index) => resolved(block.inputs?.[index]));
  return { optional: false, inputs, output: resolved(block.output) };
}

function overloadOf(owner: CrystalType, side: Side, signature: Signature): OverloadOutline {
  const { params, splatIndex = params.length, doubleSplat, positionalCount } = signature;
  const outline = (param: Parameter): ParameterOutline => ({
    name: param.name,
    type: known(expectationOf(param, signature)),
    optional: param.defaultValue !== undefined,
    wantsHash: hashUse(expectationOf(param, signature)) === "wanted",
  });
  return {
    params: params.slice(0, splatIndex).map(outline),
    splat: params[splatIndex]?.name ? outline(params[splatIndex]) : undefined,
    named: params.slice(splatIndex + 1).map(outline),
    doubleSplat: doubleSplat && outline(doubleSplat),
    positionalCount,
    block: blockOf(signature),
    result: resultOf(owner, side, signature),
  };
}

export const isListed = ({ isBuiltIn }: MethodOutline): boolean => !isBuiltIn;

function methodsOf(owner: CrystalType, side: Side, withBuiltIns: boolean): MethodOutline[] {
  const copies = withBuiltIns && side === "instance" && owner.copyable && !owner.table(side).has("dup");
  const dup = { name: "dup", overloads: [{ params: [], named: [], result: owner.exposed }], isBuiltIn: true };
  return [...owner.table(side)]
    .filter(([, group]) => withBuiltIns || !isFromEnumerable(group))
    .flatMap(([name, group]): MethodOutline[] => {
      const { isGetter } = callFormsOf(group);
      const signatures = group.signatures().filter((signature) => !obstacleIn(signature));
      const doc = [...new Set(signatures.flatMap((signature) => (signature.doc && !signature.library ? [signature.doc] : [])))].join(
        "\n\n",
      );
      const overloads = signatures.map((signature) => overloadOf(owner, side, signature));
      return overloads.length === 0 ? [] : [{ name, doc: doc || undefined, overloads, isGetter, isBuiltIn: isFromEnumerable(group) }];
    })
    .concat(copies ? [dup] : []);
}

export function outlineOf(type: CrystalType, withBuiltIns: boolean, path: string[] = [], doc?: string): TypeOutline {
  const { exposed, view } = type;
  const members = exposed.kind === "declared" ? membersIn(exposed) : [];
  const enumerable = isNominal(exposed) ? ancestorFor(exposed, globalType(view.program, "Enumerable") as DeclaredType) : undefined;
  return {
    type,
    path,
    doc,
    isModule: declarationOf(exposed)?.form === "module",
    element: type.table("instance").has("each") ? (enumerable as GenericInstance | undefined)?.args?.[0] : undefined,
    methods: { instance: methodsOf(type, "instance", withBuiltIns), class: methodsOf(type, "class", withBuiltIns) },
    recordFields: recordFieldsOf(type),
    constants: members.flatMap((member) => {
      if (member.kind !== "constant") return [];
      const { name, owner } = member.constant;
      return [{ name: member.name, doc: member.doc, type: unlessInvalid(() => view.snippets.compile(name, { scope: owner }).type) }];
    }),
    nested: members.flatMap((member) =>
      member.kind === "type" ? [outlineOf(view.typeFor(member.type), withBuiltIns, [...path, member.name], member.doc)] : [],
    ),
  };
}

export const allOutlines = (outline: TypeOutline): TypeOutline[] => outline.nested.flatMap((nested) => [nested, ...allOutlines(nested)]);

/** A doc comment's lines, whatever ends them, without characters that could end or corrupt a comment. */
export function docLines(doc: string | undefined): string[] {
  return doc ? doc.split(/\r\n|[\n\r\u2028\u2029]/).map((line) => line.replace(/[^\P{Cc}\t]|\p{Cs}/gu, " ").trimEnd()) : [];
}

export const indented = (lines: string[]): string[] => lines.map((line) => (line ? `  ${line}` : line));

/** Writes the members of unions, each once and nil last. A recursive union is written as `again` inside itself. */
export class UnionWriter {
  private readonly open = new Set<Type>();

  constructor(private readonly again: string) {}

  members(type: Type, write: (member: Type) => string): string[] {
    if (type.kind !== "union" || this.open.has(type)) return [this.again];
    this.open.add(type);
    const { nil } = type.program;
    const written = type.members.toSorted((a, b) => Number(a === nil) - Number(b === nil)).map(write);
    this.open.delete(type);
    return [...new Set(written)];
  }
}
