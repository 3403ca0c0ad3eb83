/**
 * A Crystal program as one peer sees it: which types are wrapped, and the Reference of each object.
 *
 * Every interpreter has a view of its own, so two plugins can be shown different parts of one type.
 * A loaded library has a single view, which all its callers share.
 */
import type { Builtins } from "../../image/questions.js";
import type { Type } from "../../runtime/types.js";
import type { RuntimeContext } from "../../runtime/context.js";
import { serveBlocking } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import { Frames } from "./frames.js";
import { Chooser } from "./choice.js";
import { Exporters } from "./exporters.js";
import { Importers } from "./importers.js";
import type { RubyMachine } from "../machine.js";
import type { CrystalInstance } from "./crystal-instance.js";
import { CrystalType } from "./crystal-type.js";
import { Snippets } from "./snippets.js";
import { Subclasses } from "./subclasses.js";

export interface ViewOptions {
  /** A library's view shows every type of the user's, and runs the program's fibers itself. */
  library: boolean;
  /** The peer is not trusted: types that were never wrapped keep their class methods from it. */
  guarded?: boolean;
  ruby(): RubyMachine;
}

export class View {
  readonly builtins: Builtins<Type>;
  readonly legacy: boolean;
  readonly snippets: Snippets;
  readonly frames: Frames;
  readonly importers = new Importers(this);
  readonly exporters = new Exporters(this);
  readonly chooser = new Chooser(this);
  readonly subclasses = new Subclasses(this);
  readonly instances = new WeakMap<object, CrystalInstance>();
  /** Wrapped types that Ruby has not been told of yet, because a parent of theirs may still be wrapped. */
  readonly waiting: { type: CrystalType; name: string; under: Value | undefined }[] = [];
  /** The objects that methods wrapped by hand are called on, by the id of the signature. */
  readonly fixedReceivers = new Map<number, unknown>();
  /** The Crystal `RbInterpreter` that stands for this view. */
  interpreter: unknown;
  private readonly types = new Map<Type, CrystalType>();
  private cachedRbRefType: Type | undefined;

  constructor(
    readonly context: RuntimeContext,
    readonly options: ViewOptions,
  ) {
    this.builtins = context.builtins;
    this.legacy = context.flags.includes("anyolite_legacy");
    this.snippets = context.state(Snippets);
    this.frames = context.state(Frames);
    context.serveBlocking = serveBlocking;
  }

  get rbRefType(): Type {
    return (this.cachedRbRefType ??= this.context.ask("typeNamed", "Anyolite::RbRef"));
  }

  /** All pointers are shown as one opaque class. */
  get pointerType(): CrystalType {
    return this.typeFor(this.context.ask("instantiate", this.builtins.pointer, [this.builtins.void]));
  }

  typeFor({ base: type }: Type): CrystalType {
    let exposed = this.types.get(type);
    if (!exposed) this.types.set(type, (exposed = new CrystalType(this, type)));
    return exposed;
  }

  /** Whether a type is one of this program's. */
  owns(type: Type): boolean {
    return type.table === this.context.types;
  }

  knownTypes(): Iterable<CrystalType> {
    return this.types.values();
  }

  isExposedAs(type: Type, className: string): boolean {
    const shown = this.types.get(type.base);
    return shown?.className === className && shown.isWrapped;
  }

  warn(message: string): void {
    this.context.host.stderr.write(Buffer.from(`${message}\n`));
  }
}
