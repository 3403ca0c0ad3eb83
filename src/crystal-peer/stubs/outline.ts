/** What a library shows, with every type worked out, ready to be written in another language. Nothing is run. */
import type * as surface from "../../image/surface.js";
import type { Side } from "../../image/surface.js";
import type { Type } from "../../runtime/types.js";
import { CompileFailure } from "../../source/diagnostic.js";
import type { CrystalType } from "../view/crystal-type.js";
import { recordFieldsOf } from "./call-forms.js";

/** Undefined where only a call could tell. */
export type KnownType = Type | null | undefined;
export type ParameterOutline = surface.ParameterOutline<Type>;
export type OverloadOutline = surface.OverloadOutline<Type>;
export type MethodOutline = surface.MethodOutline<Type>;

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

export const isListed = ({ isBuiltIn }: MethodOutline): boolean => !isBuiltIn;

function methodsOf(owner: CrystalType, side: Side, withBuiltIns: boolean): MethodOutline[] {
  const copies = withBuiltIns && side === "instance" && owner.copyable && !owner.methodNames(side).has("dup");
  const dup = { name: "dup", overloads: [{ params: [], named: [], result: owner.exposed }], isBuiltIn: true };
  return [...owner.view.context.ask("methodOutlines", owner.surface(side), withBuiltIns), ...(copies ? [dup] : [])];
}

export function outlineOf(type: CrystalType, withBuiltIns: boolean, path: string[] = [], doc?: string): TypeOutline {
  const { exposed, view } = type;
  const members = type.members();
  return {
    type,
    path,
    doc,
    isModule: exposed.form === "module",
    element: type.methodNames("instance").has("each") ? type.facts.element : undefined,
    methods: { instance: methodsOf(type, "instance", withBuiltIns), class: methodsOf(type, "class", withBuiltIns) },
    recordFields: recordFieldsOf(type),
    constants: members.flatMap((member) => {
      if (member.kind !== "constant") return [];
      return [
        { name: member.name, doc: member.doc, type: unlessInvalid(() => view.snippets.compile(member.written, { scope: exposed }).type) },
      ];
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
    const nil = type.table.shaped("nil");
    const written = type.members.toSorted((a, b) => Number(a === nil) - Number(b === nil)).map(write);
    this.open.delete(type);
    return [...new Set(written)];
  }
}
