/** The handles of one bridge: one for each object and style, for as long as JavaScript keeps it. */
import { type Language, BridgeClosedError, type Reference, StaleHandleError } from "../exchange/index.js";
import { endWeakHold } from "../host/system.js";
import { ForeignHandleError } from "./errors.js";

const FIRST_SWEEP = 4096;

/** Node 20 before 20.4 has no Symbol.dispose. */
export const dispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("nodejs.dispose");
export const INSPECT = Symbol.for("nodejs.util.inspect.custom");
/** Marks whatever stands for a guest's object in any bridge, and gives the name of its class. */
export const GUEST_CLASS = Symbol("guest class");

export const isHandle = (object: object): boolean => GUEST_CLASS in object;
const classNameOf = (handle: object): string => Reflect.get(handle, GUEST_CLASS) as string;

/** What the handles of a Bridge and of a Sandbox share. */
export abstract class BaseHandle {
  readonly className: string;
  readonly language: Language;
  readonly #registry: HandleRegistry;

  /** @internal */
  constructor(registry: HandleRegistry, reference: Reference) {
    this.#registry = registry;
    this.className = reference.className;
    this.language = reference.language;
  }

  /** Lets go of the object now, rather than when this handle is collected. Later use throws StaleHandleError. */
  release(): void {
    this.#registry.release(this);
  }

  [dispose](): void {
    this.release();
  }

  /** @internal */
  get [GUEST_CLASS](): string {
    return this.className;
  }

  /** @internal */
  [INSPECT](): string {
    return `[${this.constructor.name} ${this.className}]`;
  }
}

/** One way for guests' objects to look: as Handles, or as imported objects. */
export interface HandleStyle {
  readonly byReference: WeakMap<Reference, WeakRef<object>>;
  create(reference: Reference): object;
}

export class HandleRegistry {
  /** Kept off the handles, where inspecting or comparing one would walk the whole compiler. Null once released. */
  private references = new WeakMap<object, Reference | null>();
  private readonly styles: HandleStyle[] = [];
  private readonly issued = new Set<WeakRef<object>>();
  private readonly permanent = new WeakSet<object>();
  private nextSweep = FIRST_SWEEP;
  private created = 0;
  private closedBy: Error | undefined;

  constructor(private readonly onRelease?: (reference: Reference) => void) {}

  get closed(): boolean {
    return this.closedBy !== undefined;
  }

  checkOpen(): void {
    if (this.closedBy) throw new BridgeClosedError(this.closedBy.message, { cause: this.closedBy.cause });
  }

  addStyle(create: HandleStyle["create"]): HandleStyle {
    const style = { byReference: new WeakMap(), create };
    this.styles.push(style);
    return style;
  }

  handleFor(reference: Reference, style: HandleStyle): object {
    const known = style.byReference.get(reference)?.deref();
    if (known) return known;
    if (this.issued.size >= this.nextSweep) this.nextSweep = Math.max(FIRST_SWEEP, 2 * this.live().length);
    // Otherwise a long synchronous loop would keep every handle that it made.
    if (++this.created % FIRST_SWEEP === 0) endWeakHold();
    const handle = style.create(reference);
    const weak = new WeakRef(handle);
    style.byReference.set(reference, weak);
    this.references.set(handle, reference);
    this.issued.add(weak);
    return handle;
  }

  /** An imported class or constant is everybody's, so no `using` may release it, and it is no leak. */
  makePermanent(handle: object, reference: Reference, style?: HandleStyle): void {
    const weak = style?.byReference.get(reference);
    if (weak) this.issued.delete(weak);
    this.references.set(handle, reference);
    this.permanent.add(handle).add(reference);
  }

  referenceOf(handle: object): Reference {
    const reference = this.references.get(handle);
    if (reference && !this.closedBy) return reference;
    this.checkOpen();
    if (reference === null) throw new StaleHandleError(`this ${classNameOf(handle)} was released`);
    throw new ForeignHandleError(`this ${classNameOf(handle)} belongs to another bridge`);
  }

  isUsable(handle: object): boolean {
    return !this.closedBy && Boolean(this.references.get(handle));
  }

  release(handle: object): void {
    const reference = this.references.get(handle);
    if (!reference || this.permanent.has(handle)) return;
    this.references.set(handle, null);
    let isHeld = false;
    for (const { byReference } of this.styles) {
      const weak = byReference.get(reference);
      const other = weak?.deref();
      if (other !== handle) isHeld ||= other !== undefined;
      else if (this.issued.delete(weak!)) byReference.delete(reference);
    }
    if (!isHeld && !this.permanent.has(reference)) this.onRelease?.(reference);
  }

  /** How many handles are alive, in all and by class, which is the list of what would leak. */
  count(): { handles: number; classes: Record<string, number> } {
    const live = this.live();
    const classes = new Map<string, number>();
    for (const handle of live) {
      const name = classNameOf(handle) + (this.references.get(handle)?.kind === "type" ? ".class" : "");
      classes.set(name, (classes.get(name) ?? 0) + 1);
    }
    return { handles: live.length, classes: Object.fromEntries(classes) };
  }

  /** Empties every handle, so that a forgotten one keeps nothing of the guests alive. */
  close(reason: Error): void {
    this.closedBy ??= reason;
    this.references = new WeakMap();
    this.issued.clear();
  }

  private live(): object[] {
    const handles: object[] = [];
    for (const weak of this.issued) {
      const handle = weak.deref();
      if (handle) handles.push(handle);
      else this.issued.delete(weak);
    }
    return handles;
  }
}
