/** The methods that a type may define to follow its wrappers: `rb_initialize`, `rb_finalize` and `rb_ref_id`. */
import type { Type } from "../../runtime/types.js";
import { CompileFailure } from "../../source/diagnostic.js";
import type { Compiled } from "../../runtime/context.js";
import { runNow } from "../../runtime/exceptions.js";
import { Reference, refusal, settle } from "../../exchange/index.js";
import type { Conversation, Estate, Method, Outcome, Value } from "../../exchange/index.js";
import { detached } from "./structs.js";
import type { View } from "./view.js";
import { CrystalInstance } from "./crystal-instance.js";
import type { CrystalType } from "./crystal-type.js";
import { rebuild, remainsOf } from "./remains.js";
import { TableOptions } from "./table-options.js";

/** For a Reference that has just stood in for another object of the same `rb_ref_id`, how to give that object its own. */
const standIns = new WeakMap<Reference, (takeId: boolean) => CrystalInstance>();

/** What is to happen when an instance's wrapper goes, besides `rb_finalize`. */
interface Watch {
  logs: boolean;
  /** The `rb_ref_id` that it has taken. */
  id?: Value;
}

class WatchedInstance extends CrystalInstance {
  constructor(
    exposed: CrystalType,
    value: unknown,
    private readonly watch: Watch,
  ) {
    super(exposed, exposed.exposed, value);
  }

  override proxyDropped(): Outcome {
    return this.exposed.hooks.dropped(this, this.watch);
  }

  override will(estate: Estate): (() => Reference) | undefined {
    return this.exposed.hooks.finalizerSuspends() ? undefined : heirOf(this.exposed, remainsOf(this.value, estate), this.watch);
  }
}

/** Made apart from the instance, so that the closure cannot hold it. */
const heirOf = (exposed: CrystalType, remains: unknown, watch: Watch) => (): Reference =>
  new WatchedInstance(exposed, rebuild(remains), watch);

export class Hooks {
  private readonly initializes: boolean;
  private readonly finalizes: boolean;
  /** The type that defines `rb_ref_id`, whose subclasses share its ids. */
  readonly identifier: Type | undefined;
  private readonly options: TableOptions;
  private readonly byId = new Map<Value, WeakRef<CrystalInstance>>();
  private readonly view: View;

  constructor(private readonly owner: CrystalType) {
    this.view = owner.view;
    this.options = this.view.context.state(TableOptions);
    ({ initializes: this.initializes, finalizes: this.finalizes, identifier: this.identifier } = owner.facts);
  }

  /** The Reference that an object shares with those of the same `rb_ref_id`. */
  identified(object: unknown): CrystalInstance {
    const id = this.idOf(object);
    const { byId } = this.view.typeFor(this.identifier!).hooks;
    const known = byId.get(id)?.deref();
    const separate = (takeId: boolean): CrystalInstance => {
      const made = this.newInstance(object, takeId ? id : undefined);
      if (takeId) byId.set(id, new WeakRef(made));
      return made;
    };
    if (!known) return separate(true);
    if (known.value === object) standIns.delete(known);
    else standIns.set(known, separate);
    return known;
  }

  withId(id: Value): CrystalInstance | undefined {
    return this.byId.get(id)?.deref();
  }

  private idOf(object: unknown): Value {
    const { view } = this;
    const compiled = view.snippets.compile("__0.rb_ref_id", { params: [this.owner.exposed], privileged: true });
    return view.exporters.of(compiled.type)(runNow(view.context, compiled, object), 0);
  }

  newInstance(value: unknown, id?: Value): CrystalInstance {
    const { owner } = this;
    const logs = this.options.has("logging");
    if (logs) this.log(`added a reference to ${owner.className}`);
    const isWatched = this.finalizes || logs || id !== undefined;
    return isWatched
      ? new WatchedInstance(owner, detached(value), { logs, id })
      : new CrystalInstance(owner, owner.exposed, detached(value));
  }

  dropped(instance: CrystalInstance, { logs, id }: Watch): Outcome {
    if (id !== undefined) {
      const { byId } = this.view.typeFor(this.identifier!).hooks;
      if ((byId.get(id)?.deref() ?? instance) === instance) byId.delete(id);
    }
    if (logs) this.log(`dropped the wrapper of ${instance.className}`);
    return this.finalizes ? this.run("rb_finalize", instance) : null;
  }

  /** Whether `rb_finalize` may call Ruby, and so may need any Ruby object that its own object holds. */
  finalizerSuspends(): boolean {
    try {
      return this.finalizes && this.compile("rb_finalize").suspends;
    } catch (error) {
      if (error instanceof CompileFailure) return false;
      throw error;
    }
  }

  /** `new` or `dup`, followed by what must happen to an object that a peer makes. */
  constructing(method: Method): Method {
    if (!this.initializes && !this.identifier) return method;
    const { copyDepth, borrowsBlock } = method;
    return { copyDepth, borrowsBlock, invoke: (...call) => this.construct(() => method.invoke(...call)) };
  }

  private *construct(make: () => Outcome): Conversation {
    const found = (yield* settle(make())) as CrystalInstance;
    if (!(found instanceof Reference)) return found;
    const made = this.settleConflict(found);
    if (this.initializes) yield* settle(this.run("rb_initialize", made));
    return made;
  }

  /** The Reference for a new object, given the one that its `rb_ref_id` has led to. */
  private settleConflict(found: CrystalInstance): CrystalInstance {
    const separate = standIns.get(found);
    standIns.delete(found);
    if (!separate) return found;
    if (!this.view.options.ruby().hasProxy(found)) return separate(true);
    const replaces = this.options.has("replace_conflicting_pointers");
    const conflict = `another ${found.className} already has this rb_ref_id`;
    if (!replaces && this.options.has("pedantic")) throw refusal("RuntimeError", conflict);
    if (this.options.has("warnings")) this.view.warn(`warning: ${conflict}`);
    return separate(replaces);
  }

  private log(event: string): void {
    if (this.options.has("logging")) this.view.warn(`RbRefTable: ${event}`);
  }

  private compile(hook: string): Compiled {
    const { view, owner } = this;
    const code = `__0.${hook}(::Anyolite::RbInterpreter.of(__1))\nnil`;
    return view.snippets.compile(code, { params: [owner.exposed, view.builtins.opaque], privileged: true });
  }

  private run(hook: string, { value }: CrystalInstance): Outcome {
    const { view } = this;
    return view.frames.enter(view, this.compile(hook), [value, view], () => null);
  }
}
