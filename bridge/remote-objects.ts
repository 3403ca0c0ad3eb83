/**
 * The objects of the other side that this side holds. Each arrival is counted, and the count goes back
 * in a `release` once the object is let go or collected.
 */
import {
  type CopyDepth,
  type Keywords,
  type Language,
  type Likeness,
  likenessOf,
  type Outcome,
  Reference,
  type ReferenceKind,
  StaleHandleError,
  type Value,
} from "../src/exchange/index.js";

export interface RemoteCall {
  receiver: Value;
  method: string;
  args: Value[];
  keywords?: Keywords;
  block?: Reference;
  result?: CopyDepth;
  /** The caller is a sandboxed interpreter, and may call only what the receiver offers. */
  offered?: true;
  /** The object of `with scope yield`. */
  scope?: Value;
}

export interface Remote {
  call(call: RemoteCall): Outcome;
  copy(reference: RemoteReference): Value;
  askLikeness(reference: RemoteReference, offered: boolean): Value;
}

interface Details {
  className: string;
  kind: ReferenceKind;
  language: Language;
  isIterable?: boolean;
}

interface Holding {
  readonly id: number;
  count: number;
  reference?: WeakRef<RemoteReference>;
}

export class RemoteReference extends Reference {
  readonly language: Language;
  readonly className: string;
  /** What it was like when it last arrived, or true if its owner has yet to be asked. */
  like: Likeness | true | undefined = undefined;

  constructor(
    readonly owner: RemoteObjects,
    readonly holding: Holding,
    private readonly details: Details,
  ) {
    super();
    this.language = details.language;
    this.className = details.className;
  }

  override get kind(): ReferenceKind {
    return this.details.kind;
  }

  override get isIterable(): boolean {
    return this.details.isIterable === true;
  }

  get id(): number {
    if (this.holding.count === 0) throw new StaleHandleError(`this ${this.className} was released`);
    return this.holding.id;
  }

  send(method: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Outcome {
    return this.owner.remote.call({ receiver: this, method, args, keywords, block, result });
  }

  override sendOffered(method: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Outcome {
    return this.owner.remote.call({ receiver: this, method, args, keywords, block, result, offered: true });
  }

  override callWithin(scope: Value, args: Value[], result: CopyDepth): Outcome {
    return this.owner.remote.call({ receiver: this, method: "call", args, result, scope });
  }

  override copy(): Value {
    return this.kind === "string" || this.kind === "array" || this.kind === "hash" ? this.owner.remote.copy(this) : this;
  }

  override likeness(offered: boolean): Likeness | undefined {
    if (this.like !== true) return this.like;
    const likeness = likenessOf(this.owner.remote.askLikeness(this, offered));
    if (!offered) this.like = likeness;
    return likeness;
  }

  override release(): void {
    this.owner.drop(this.holding);
  }
}

export class RemoteObjects {
  private readonly holdings = new Map<number, Holding>();
  private readonly collected = new FinalizationRegistry<Holding>((holding) => this.drop(holding));
  private releases: [id: number, count: number][] = [];

  constructor(readonly remote: Remote) {}

  get size(): number {
    return this.holdings.size;
  }

  arrive(id: number, details: Details): RemoteReference {
    const known = this.holdings.get(id)?.reference?.deref();
    if (known) {
      known.holding.count++;
      return known;
    }
    const holding: Holding = { id, count: 1 };
    const reference = new RemoteReference(this, holding, details);
    holding.reference = new WeakRef(reference);
    this.holdings.set(id, holding);
    this.collected.register(reference, holding, holding);
    return reference;
  }

  drop(holding: Holding): void {
    if (holding.count === 0) return;
    this.releases.push([holding.id, holding.count]);
    holding.count = 0;
    this.collected.unregister(holding);
    if (this.holdings.get(holding.id) === holding) this.holdings.delete(holding.id);
  }

  /** Drops what has been collected without waiting for the finalizers. */
  sweep(): void {
    for (const holding of this.holdings.values()) if (!holding.reference?.deref()) this.drop(holding);
  }

  takeReleases(): [id: number, count: number][] | undefined {
    const releases = this.releases;
    if (releases.length === 0) return undefined;
    this.releases = [];
    return releases;
  }
}
