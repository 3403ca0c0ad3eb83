/** A Crystal type in the hands of a peer: its description, its methods, and the References of its instances. */
import type { HandWrapping, Member, RecordFacts, Side, Surface, SurfaceOptions, TypeFacts } from "../../image/surface.js";
import type { Type } from "../../runtime/types.js";
import { didYouMean } from "../../source/diagnostic.js";
import { classValue } from "../../runtime/values.js";
import { SUBCLASSING, TypeReference, refusal } from "../../exchange/index.js";
import type {
  GuestError,
  Keywords,
  Method,
  Outcome,
  RecordForm,
  Reference,
  RubyParameter,
  TypeDescription,
  TypeTraits,
  Value,
} from "../../exchange/index.js";
import { CrystalMethod } from "./crystal-method.js";
import { dataKindOf } from "./data-kinds.js";
import type { DataKind } from "./data-kinds.js";
import type { View } from "./view.js";
import type { CrystalInstance } from "./crystal-instance.js";
import { constantsOf, describe } from "./description.js";
import { Hooks } from "./hooks.js";
import { recordFormOf } from "./record-form.js";
import { rubyParameters, traitsOf } from "./ruby-traits.js";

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
  /** Set once the program asks for the type to be wrapped. */
  wrapping: Wrapping | undefined;
  /** The parent that the peer was first told of, which Ruby cannot change afterwards. */
  describedSuperclass: CrystalType | null | undefined;
  /** For a carrier, the abstract class or the module that it stands for. */
  face: CrystalType | undefined;
  /** Known from the list of the top level's members, which spares a large program a question for each. */
  topLevelName: string | undefined;
  private readonly dataKind: DataKind;
  private readonly enumMembers = new Map<unknown, CrystalInstance>();
  /** The signatures of the methods that were wrapped by hand. */
  private readonly added: Record<Side, Map<string, number>> = { instance: new Map(), class: new Map() };
  private knownFacts: TypeFacts<Type> | undefined;
  private knownHooks: Hooks | undefined;
  /** Never forgotten, since a peer has made its class by it. */
  private knownForm: { form: RecordForm | undefined } | undefined;
  private parameters: Partial<Record<Side, Map<string, RubyParameter[]>>> = {};
  private names: Partial<Record<Side, ReadonlySet<string>>> = {};
  private methods: Record<Side, Map<string, Method>> = { instance: new Map(), class: new Map() };
  private converted = new Map<string, Value>();

  constructor(
    readonly view: View,
    readonly exposed: Type,
  ) {
    super();
    this.dataKind = dataKindOf(exposed);
  }

  get facts(): TypeFacts<Type> {
    return (this.knownFacts ??= this.view.context.ask("typeFacts", this.exposed));
  }

  get hooks(): Hooks {
    return (this.knownHooks ??= new Hooks(this));
  }

  get recordFacts(): RecordFacts<Type> | null {
    return this.view.context.ask("recordFacts", this.surface("instance"), this.surface("class"));
  }

  override get recordForm(): RecordForm | undefined {
    return (this.knownForm ??= { form: recordFormOf(this) }).form;
  }

  override get traits(): TypeTraits {
    return traitsOf(this);
  }

  get isTopLevel(): boolean {
    return this.exposed === this.view.builtins.top;
  }

  get crystalType(): Type | undefined {
    return this.facts.metaclass;
  }

  get value(): unknown {
    return this.isTopLevel ? null : classValue(this.exposed);
  }

  get className(): string {
    const { exposed, view } = this;
    if (this.face) return this.face.className;
    if (this.wrapping?.name) return this.wrapping.name;
    if (this.dataKind === "pointer") return "AnyolitePointer";
    if (exposed.kind !== "declared" || (exposed.isGeneric && !this.isWrapped)) return exposed.name;
    if (this.topLevelName) return this.topLevelName;
    const { namespace, shownName } = this.facts;
    return (namespace ? `${view.typeFor(namespace).className}::` : "") + shownName;
  }

  /** Whether the program has chosen to show the type, rather than only let an instance of it cross. */
  get isWrapped(): boolean {
    const { exposed, view } = this;
    return this.wrapping !== undefined || this.face !== undefined || (view.options.library && exposed.isUsers);
  }

  /** The class that a peer sees on instances. In a library, the instances of a generic type share its class unless an alias names them. */
  get shownAs(): CrystalType {
    return this.face?.exposed.form === "class" ? this.face : this.wrapping ? this : (this.generic ?? this);
  }

  /** Crystal's superclasses, nearest first, without the roots. None for a type whose parent is given by hand. */
  get parents(): CrystalType[] {
    return this.wrapping?.bare ? [] : this.facts.parents.map((parent) => this.view.typeFor(parent).shownAs);
  }

  get superclass(): CrystalType | null {
    return this.wrapping?.superclass ?? this.generic ?? this.parents.find(({ isWrapped }) => isWrapped) ?? null;
  }

  private get generic(): CrystalType | undefined {
    const { exposed, view } = this;
    return exposed.kind === "instance" && view.options.library && exposed.isUsers ? view.typeFor(exposed.declaration) : undefined;
  }

  get ancestors(): string[] {
    return this.facts.ancestorNames;
  }

  get copyable(): boolean {
    return this.facts.copyable && !this.wrapping?.instanceExclusions?.some((name) => name === "dup" || name === "clone");
  }

  /** The one Reference of an object or an enum member, or a new one for a copy of a struct. */
  referenceTo(value: unknown): CrystalInstance {
    const { exposed, hooks, view } = this;
    if (this.dataKind === "enum") return this.enumMembers.get(value) ?? hooks.newInstance(value);
    if (exposed.form !== "class") return hooks.newInstance(value);
    if (hooks.identifier) return hooks.identified(value);
    let instance = view.instances.get(value as object);
    if (!instance) view.instances.set(value as object, (instance = hooks.newInstance(value)));
    return instance;
  }

  /** The Reference that a named member of an enum keeps, so that it is the same object as its constant. */
  member(value: unknown): CrystalInstance {
    const member = this.referenceTo(value);
    this.enumMembers.set(value, member);
    return member;
  }

  /** What the compiler needs to know to list one side's methods. */
  surface(side: Side): Surface<Type> {
    const { bare, instanceExclusions, classExclusions, ignoreAncestors, enumMethods } = (this.face ?? this).wrapping ?? {};
    const options = { instanceExclusions, classExclusions, ignoreAncestors, enumMethods };
    const parent = side === "class" && !bare ? this.superclass?.surface(side) : undefined;
    return { type: this.exposed, side, options, automatic: !bare && this.showsOwnMethods(side), parent, added: [...this.added[side]] };
  }

  methodNames(side: Side): ReadonlySet<string> {
    return (this.names[side] ??= new Set(this.view.context.ask("methodNames", this.surface(side))));
  }

  /** Its constants and nested types, in order of definition. */
  members(generics = false): Member<Type>[] {
    const { exposed, view, wrapping } = this;
    return exposed.kind === "declared" ? view.context.ask("members", exposed, { exclusions: wrapping?.constantExclusions, generics }) : [];
  }

  /** Each is converted once, when first asked for. */
  constants(only?: string): Map<string, Value> {
    return this.wrapping?.bare ? new Map<string, Value>() : constantsOf(this, this.converted, only);
  }

  describe(): TypeDescription {
    if (this.describedSuperclass === undefined) this.describedSuperclass = this.superclass;
    return describe(this);
  }

  override parametersOf(side: Side, name: string): RubyParameter[] | undefined {
    return (this.parameters[side] ??= rubyParameters(this, side)).get(name);
  }

  instanceMethod(name: string): Method {
    return this.methods.instance.get(name) ?? this.makeMethod("instance", name);
  }

  classMethod(name: string): Method {
    return this.methods.class.get(name) ?? this.makeClassMethod(name);
  }

  send(name: string, args: Value[], keywords?: Keywords, block?: Reference): Outcome {
    return this.classMethod(name).invoke(this, args, keywords, block);
  }

  wrap(wrapping: Wrapping): void {
    this.wrapping = wrapping;
    this.converted = new Map();
    this.refresh();
  }

  /** `receiver` is the object that the method is called on, if the wrapping names its type. */
  add(side: Side, name: string, wrapping: HandWrapping<Type>, receiver: unknown): void {
    const { view } = this;
    const signature = view.context.ask("wrapByHand", wrapping, view.fixedReceivers.size);
    view.fixedReceivers.set(signature, receiver);
    this.added[side].set(name, signature);
    this.refresh();
  }

  /** Forgets what more code or another `wrap` may have changed. */
  refresh(): void {
    this.knownFacts = undefined;
    this.names = {};
    this.parameters = {};
    this.methods = { instance: new Map(), class: new Map() };
  }

  label(side: Side, name: string): string {
    return this.isTopLevel ? name : `${this.className}${side === "class" ? "." : "#"}${name}`;
  }

  private showsOwnMethods(side: Side): boolean {
    const { exposed, view, dataKind } = this;
    if (this.isTopLevel) return side === "class";
    if (!exposed.form || (exposed.isGeneric && !this.isWrapped)) return false;
    if (dataKind !== "object" && dataKind !== "enum") return dataKind === "pointer";
    return side === "instance" || !view.options.guarded || this.isWrapped;
  }

  private makeClassMethod(name: string): Method {
    const { subclasses } = this.view;
    if (name === SUBCLASSING) return subclasses.method(this);
    if (name !== "new" || this.exposed.form !== "class" || !this.exposed.isUsers) return this.makeMethod("class", name);
    const plain = this.methodNames("class").has(name) ? this.makeMethod("class", name) : undefined;
    const method = subclasses.constructing(this, plain, () => this.undefinedMethod("class", name));
    this.methods.class.set(name, method);
    return method;
  }

  private makeMethod(side: Side, name: string): Method {
    const { exposed, view } = this;
    if (this.dataKind === "pointer" && name === "new") throw refusal("RuntimeError", "an AnyolitePointer can only come from Crystal");
    const copies = side === "instance" && (name === "dup" || name === "clone") && this.copyable;
    if (!copies && !this.methodNames(side).has(name)) throw this.undefinedMethod(side, name);
    const signatures = copies ? [view.context.ask("copySignature", exposed)] : view.context.ask("signatures", this.surface(side), name);
    const plain = new CrystalMethod(view, name, this.label(side, name), signatures);
    const constructs = copies || (side === "class" && name === "new");
    const isShared = side === "instance" && exposed.isGeneric;
    const made = isShared ? dispatching(name, plain) : constructs ? this.hooks.constructing(plain) : plain;
    const method = copies ? view.subclasses.copying(made) : made;
    this.methods[side].set(name, method);
    return method;
  }

  private undefinedMethod(side: Side, name: string): GuestError {
    const subject = this.isTopLevel ? "the top level" : side === "class" ? `${this.className}.class` : this.className;
    const hint = didYouMean(name, this.methodNames(side));
    return refusal("NoMethodError", `undefined method '${name}' for ${subject}${hint ? `. ${hint}` : ""}`);
  }
}
