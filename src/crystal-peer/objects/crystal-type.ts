/** A Crystal type in the hands of a peer: its description, its methods, and the References of its instances. */
import { didYouMean } from "../../crystal/diagnostic.js";
import { classValue } from "../../runtime/values.js";
import { ancestorsOf, superclassOf } from "../../crystal/types/model/hierarchy.js";
import { declarationOf, isNominal, isUnbound, isUninstantiated } from "../../crystal/types/model/types.js";
import type { Type } from "../../crystal/types/model/types.js";
import { TypeReference, refusal } from "../../exchange/index.js";
import type { GuestError, Keywords, Method, Outcome, Reference, TypeDescription, Value } from "../../exchange/index.js";
import { CrystalMethod } from "../calls/crystal-method.js";
import { dataKindOf } from "../convert/data-kinds.js";
import type { DataKind } from "../convert/data-kinds.js";
import type { Side } from "../surface/annotations.js";
import { exposedTypeName, isUserType } from "../surface/members.js";
import { classTable, functionTable, instanceTable, isCopyable, overlaid } from "../surface/methods.js";
import type { MethodGroup, MethodTable, SurfaceOptions } from "../surface/methods.js";
import type { Signature } from "../surface/signature.js";
import type { View } from "../view.js";
import type { CrystalInstance } from "./crystal-instance.js";
import { exceptionTable, pointerTable } from "./built-in-methods.js";
import { constantsOf, describe } from "./description.js";
import { Hooks } from "./hooks.js";

export interface Wrapping extends SurfaceOptions {
  /** The full name, where it is not what the type's own name and namespace give. */
  name?: string;
  /** Shows only the members that are added by hand. */
  bare?: boolean;
  superclass?: CrystalType;
}

/** An instance method of a generic type, which only the receiver's type arguments make definite. */
function dispatching(name: string, { copyDepth, borrowsBlock }: Method): Method {
  return { copyDepth, borrowsBlock, invoke: (receiver, args, keywords, block) => receiver.send(name, args, keywords, block) };
}

export class CrystalType extends TypeReference {
  readonly language = "crystal";
  readonly crystalType: Type | undefined;
  readonly hooks: Hooks;
  /** Set once the program asks for the type to be wrapped. */
  wrapping: Wrapping | undefined;
  /** The parent that the peer was first told of, which Ruby cannot change afterwards. */
  describedSuperclass: CrystalType | null | undefined;
  private readonly dataKind: DataKind;
  private readonly members = new Map<unknown, CrystalInstance>();
  private readonly added: Record<Side, MethodTable> = { instance: new Map(), class: new Map() };
  private tables: Partial<Record<Side, MethodTable>> = {};
  private methods: Record<Side, Map<string, Method>> = { instance: new Map(), class: new Map() };
  private converted = new Map<string, Value>();

  constructor(
    readonly view: View,
    readonly exposed: Type,
  ) {
    super();
    this.crystalType = exposed === view.program.top ? undefined : exposed.metaclass;
    this.dataKind = dataKindOf(exposed);
    this.hooks = new Hooks(this);
  }

  get value(): unknown {
    return this.crystalType ? classValue(this.exposed) : null;
  }

  get className(): string {
    const { exposed, view } = this;
    if (this.wrapping?.name) return this.wrapping.name;
    if (this.dataKind === "pointer") return "AnyolitePointer";
    if (exposed.kind !== "declared" || (exposed.typeParams && !this.isWrapped)) return exposed.toString();
    const { namespace } = exposed;
    return (namespace?.namespace ? `${view.typeFor(namespace).className}::` : "") + exposedTypeName(exposed);
  }

  /** Whether the program has chosen to show the type, rather than only let an instance of it cross. */
  get isWrapped(): boolean {
    const { exposed, view } = this;
    return this.wrapping !== undefined || (view.options.library && isNominal(exposed) && isUserType(exposed.declaration));
  }

  /** The class that a peer sees on instances. In a library, the instances of a generic type share its class unless an alias names them. */
  get shownAs(): CrystalType {
    return this.wrapping ? this : (this.generic ?? this);
  }

  /** Crystal's superclasses, nearest first, without the roots. None for a type whose parent is given by hand. */
  get parents(): CrystalType[] {
    const parents: CrystalType[] = [];
    if (this.wrapping?.bare || !isNominal(this.exposed)) return parents;
    for (let above = superclassOf(this.exposed); above && !above.declaration.root; above = superclassOf(above)) {
      parents.push(this.view.typeFor(isUnbound(above) ? above.declaration : above).shownAs);
    }
    return parents;
  }

  get superclass(): CrystalType | null {
    return this.wrapping?.superclass ?? this.generic ?? this.parents.find(({ isWrapped }) => isWrapped) ?? null;
  }

  private get generic(): CrystalType | undefined {
    const { exposed, view } = this;
    return exposed.kind === "instance" && view.options.library && isUserType(exposed.declaration)
      ? view.typeFor(exposed.declaration)
      : undefined;
  }

  get ancestors(): string[] {
    return ancestorsOf(this.exposed).slice(1).map(String);
  }

  get copyable(): boolean {
    const { exposed } = this;
    return isNominal(exposed) && exposed.declaration.form !== "module" && isCopyable(exposed, this.wrapping ?? {});
  }

  /** The one Reference of an object or an enum member, or a new one for a copy of a struct. */
  referenceTo(value: unknown): CrystalInstance {
    const { exposed, hooks, view } = this;
    if (this.dataKind === "enum") return this.members.get(value) ?? hooks.newInstance(value);
    if (!isNominal(exposed) || exposed.declaration.form !== "class") return hooks.newInstance(value);
    if (hooks.identifier) return hooks.identified(value);
    let instance = view.instances.get(value as object);
    if (!instance) view.instances.set(value as object, (instance = hooks.newInstance(value)));
    return instance;
  }

  /** The Reference that a named member of an enum keeps, so that it is the same object as its constant. */
  member(value: unknown): CrystalInstance {
    const member = this.referenceTo(value);
    this.members.set(value, member);
    return member;
  }

  table(side: Side): MethodTable {
    return (this.tables[side] ??= this.makeTable(side));
  }

  /** Each is converted once, when first asked for. */
  constants(only?: string): Map<string, Value> {
    return this.wrapping?.bare ? new Map<string, Value>() : constantsOf(this, this.converted, only);
  }

  describe(): TypeDescription {
    if (this.describedSuperclass === undefined) this.describedSuperclass = this.superclass;
    return describe(this);
  }

  instanceMethod(name: string): Method {
    return this.methods.instance.get(name) ?? this.makeMethod("instance", name);
  }

  classMethod(name: string): Method {
    return this.methods.class.get(name) ?? this.makeMethod("class", name);
  }

  send(name: string, args: Value[], keywords?: Keywords, block?: Reference): Outcome {
    return this.classMethod(name).invoke(this, args, keywords, block);
  }

  wrap(wrapping: Wrapping): void {
    this.wrapping = wrapping;
    this.converted = new Map();
    this.refresh();
  }

  add(side: Side, name: string, signature: Signature): void {
    this.added[side].set(name, { signatures: () => [signature] });
    this.refresh();
  }

  /** Forgets the methods, which more code or another `wrap` may have changed. */
  refresh(): void {
    this.tables = {};
    this.methods = { instance: new Map(), class: new Map() };
  }

  label(side: Side, name: string): string {
    return this.crystalType ? `${this.className}${side === "class" ? "." : "#"}${name}` : name;
  }

  /** A parent's class methods are listed again, so that `self` in them is this class. One that it redefines and hides is not. */
  private inheritedTable(side: Side, own: MethodTable): [string, MethodGroup][] {
    const parent = side === "class" && !this.wrapping?.bare ? this.superclass : null;
    const isHidden = (name: string): boolean =>
      this.wrapping?.classExclusions?.includes(name) || (!own.has(name) && declarationOf(this.exposed)!.classMethods.has(name));
    return parent ? [...parent.table(side)].filter(([name]) => name !== "new" && !isHidden(name)) : [];
  }

  private makeTable(side: Side): MethodTable {
    const own = this.automaticTable(side);
    return new Map([...overlaid(this.inheritedTable(side, own), own), ...this.added[side]]);
  }

  private automaticTable(side: Side): MethodTable {
    const { exposed, view, wrapping = {} } = this;
    if (!this.crystalType) return side === "class" ? functionTable(view.program) : new Map();
    if (!isNominal(exposed) || (isUninstantiated(exposed) && !this.isWrapped) || wrapping.bare) return new Map();
    if (this.dataKind === "pointer") return pointerTable(exposed, side);
    if (this.dataKind !== "object" && this.dataKind !== "enum") return new Map();
    if (side === "class" && view.options.guarded && !this.isWrapped) return new Map();
    const table = side === "class" ? classTable(exposed, wrapping) : instanceTable(exposed, wrapping);
    const isException = ancestorsOf(exposed).includes(view.program.exception);
    return isException ? new Map([...exceptionTable(view, exposed, side), ...table]) : table;
  }

  private makeMethod(side: Side, name: string): Method {
    const { exposed, view } = this;
    if (this.dataKind === "pointer" && name === "new") throw refusal("RuntimeError", "an AnyolitePointer can only come from Crystal");
    const copies = side === "instance" && (name === "dup" || name === "clone") && this.copyable;
    const signatures = copies
      ? [{ target: "dup", params: [], scope: { owner: exposed, self: exposed } }]
      : this.table(side).get(name)?.signatures();
    if (!signatures) throw this.undefinedMethod(side, name);
    const plain = new CrystalMethod(view, name, this.label(side, name), signatures);
    const constructs = copies || (side === "class" && name === "new");
    const isShared = side === "instance" && isUninstantiated(exposed);
    const method = isShared ? dispatching(name, plain) : constructs ? this.hooks.constructing(plain) : plain;
    this.methods[side].set(name, method);
    return method;
  }

  private undefinedMethod(side: Side, name: string): GuestError {
    const subject = !this.crystalType ? "the top level" : side === "class" ? `${this.className}.class` : this.className;
    const hint = didYouMean(name, this.table(side).keys());
    return refusal("NoMethodError", `undefined method '${name}' for ${subject}${hint ? `. ${hint}` : ""}`);
  }
}
