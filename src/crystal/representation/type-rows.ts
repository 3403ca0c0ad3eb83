/** Writes the rows of an image's table of types. Only the types that the running program can meet get one. */
import type { TypeRow } from "../../image/format.js";
import { isUserType } from "../types/model/ownership.js";
import { ancestorsOf } from "../types/model/hierarchy.js";
import type { Program } from "../types/model/program.js";
import { asNamedTuple, asTuple, declarationOf, devirtualize, isNominal, isUninstantiated } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { isBoxedIn, shapeOf } from "./shapes.js";

const flag = (isSet: unknown): true | undefined => (isSet ? true : undefined);

function ancestorIds(type: Type): number[] | undefined {
  if ((!isNominal(type) && type.kind !== "metaclass") || devirtualize(type) !== type) return undefined;
  const all = ancestorsOf(type);
  const generics = all.flatMap((each) => (each.kind === "instance" ? [each.declaration] : []));
  return [...all.slice(1), ...generics, ...(all.includes(type.program.object) ? [] : [type.program.object])].map(({ id }) => id);
}

export class TypeRows {
  /** Each type that has a row, with the ancestors that the row gave. */
  private readonly written = new Map<Type, string | undefined>();
  private unwritten: Type[] = [];
  private checkedVersion = 0;

  constructor(private readonly program: Program) {
    for (const type of [program.nil, program.bool, program.symbol, program.string]) this.idOf(type);
  }

  /** The type's id, which the running program will know from now on. */
  idOf(type: Type): number {
    if (!this.written.has(type)) {
      this.written.set(type, undefined);
      this.unwritten.push(type);
    }
    return type.id;
  }

  /** The rows that are new or have changed. */
  take(): TypeRow[] {
    if (this.checkedVersion !== this.program.knownTypesVersion) {
      this.checkedVersion = this.program.knownTypesVersion;
      for (const [type, ancestors] of this.written) if (ancestors && ancestors !== ancestorIds(type)!.join()) this.unwritten.push(type);
    }
    const rows: TypeRow[] = [];
    // Writing a row can add to the list.
    for (const type of this.unwritten) rows.push(this.rowOf(type));
    this.unwritten = [];
    return rows;
  }

  private rowOf(type: Type): TypeRow {
    const idsOf = (types: readonly Type[]): number[] => types.map((each) => this.idOf(each));
    const [shape, base, ancestors] = [shapeOf(type), devirtualize(type), ancestorIds(type)];
    this.written.set(type, ancestors?.join());
    const row: TypeRow = { id: type.id, kind: type.kind, name: type.toString(), ancestors };
    if (shape !== "object") row.shape = shape;
    if (base !== type) row.base = this.idOf(base);
    if (type.kind === "metaclass") row.instance = this.idOf(type.instance);
    if (type.kind === "union") {
      row.members = idsOf(type.members);
      row.boxed = idsOf(type.members.filter((member) => isBoxedIn(member, type)));
    }
    if (!isNominal(type)) return row;
    const { form, numberKind, abstract, namespace } = declarationOf(type)!;
    Object.assign(row, { form, numberKind, abstract: flag(abstract), internal: flag(namespace === this.program.internals) });
    if (type.kind === "declared") return Object.assign(row, { generic: flag(isUninstantiated(type)), user: flag(isUserType(type)) });
    const tuple = flag(asTuple(type) ?? asNamedTuple(type));
    return Object.assign(row, { declaration: this.idOf(type.declaration), args: idsOf(type.args), keys: type.keys, tuple });
  }
}
