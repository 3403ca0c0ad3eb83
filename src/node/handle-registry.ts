/** The handles of one bridge: one for each object, for as long as JavaScript keeps it. */
import { endWeakHold, type Language, BridgeClosedError, type Reference, StaleHandleError } from "../exchange/index.js";
import { ForeignHandleError } from "./errors.js";

const FIRST_SWEEP = 4096;

/** Node 20 before 20.4 has no Symbol.dispose. */
export const dispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("nodejs.dispose");

/** What the handles of a Bridge and of a Sandbox share. */
export abstract class BaseHandle {
  readonly className: string;
  readonly language: Language;
  readonly #registry: HandleRegistry<BaseHandle>;

  /** @internal */
  constructor(registry: HandleRegistry<BaseHandle>, reference: Reference) {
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

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `[${this.constructor.name} ${this.className}]`;
  }
}

export class HandleRegistry<Handle extends BaseHandle> {
  private readonly byReference = new WeakMap<Reference, WeakRef<Handle>>();
  /** Kept off the handles, where inspecting or comparing one would walk the whole compiler. Null once released. */
  private references = new WeakMap<BaseHandle, Reference | null>();
  private readonly issued = new Set<WeakRef<Handle>>();
  private nextSweep = FIRST_SWEEP;
  private created = 0;
  private closedBy: Error | undefined;

  constructor(
    private readonly create: (reference: Reference) => Handle,
    private readonly onRelease?: (reference: Reference) => void,
  ) {}

  get closed(): boolean {
    return this.closedBy !== undefined;
  }

  checkOpen(): void {
    if (this.closedBy) throw new BridgeClosedError(this.closedBy.message, { cause: this.closedBy.cause });
  }

  handleFor(reference: Reference): Handle {
    const known = this.byReference.get(reference)?.deref();
    if (known) return known;
    if (this.issued.size >= this.nextSweep) this.nextSweep = Math.max(FIRST_SWEEP, 2 * this.live().length);
    // Otherwise a long synchronous loop would keep every handle that it made.
    if (++this.created % FIRST_SWEEP === 0) endWeakHold();
    const handle = this.create(reference);
    const weak = new WeakRef(handle);
    this.byReference.set(reference, weak);
    this.references.set(handle, reference);
    this.issued.add(weak);
    return handle;
  }

  referenceOf(handle: BaseHandle): Reference {
    this.checkOpen();
    const reference = this.references.get(handle);
    if (reference === undefined) throw new ForeignHandleError(`this ${handle.className} belongs to another bridge`);
    if (reference === null) throw new StaleHandleError(`this ${handle.className} was released`);
    return reference;
  }

  release(handle: BaseHandle): void {
    const reference = this.references.get(handle);
    if (!reference) return;
    this.references.set(handle, null);
    this.issued.delete(this.byReference.get(reference) as WeakRef<Handle>);
    this.byReference.delete(reference);
    this.onRelease?.(reference);
  }

  /** How many handles are alive, in all and by class, which is the list of what would leak. */
  count(): { handles: number; classes: Record<string, number> } {
    const live = this.live();
    const classes = new Map<string, number>();
    for (const handle of live) {
      const name = this.references.get(handle)?.kind === "type" ? `${handle.className}.class` : handle.className;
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

  private live(): Handle[] {
    const handles: Handle[] = [];
    for (const weak of this.issued) {
      const handle = weak.deref();
      if (handle) handles.push(handle);
      else this.issued.delete(weak);
    }
    return handles;
  }
}
