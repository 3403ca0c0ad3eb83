/** The methods that a type may define to follow its wrappers: `rb_initialize`, `rb_finalize` and `rb_ref_id`. */
import { runNow } from "../../crystal/runtime/exceptions.js";
import { ancestorsOf } from "../../crystal/types/model/hierarchy.js";
import { declarationOf } from "../../crystal/types/model/types.js";
import type { Type } from "../../crystal/types/model/types.js";
import { Reference, isConversation, refusal, settle } from "../../exchange/index.js";
import type { Conversation, Method, Outcome, Value } from "../../exchange/index.js";
import type { View } from "../view.js";
import type { CrystalInstance } from "./crystal-instance.js";
import { TableOptions } from "./table-options.js";

/** For a Reference that has just stood in for another object of the same `rb_ref_id`, how to give that object its own. */
const standIns = new WeakMap<Reference, (takeId: boolean) => CrystalInstance>();

function afterDrop(instance: CrystalInstance, action: () => unknown): void {
  const finalize = instance.proxyDropped?.bind(instance);
  instance.proxyDropped = () => {
    action();
    return finalize ? finalize() : null;
  };
}

export class Hooks {
  private readonly initializes: boolean;
  private readonly finalizes: boolean;
  /** The type that defines `rb_ref_id`, whose subclasses share its ids. */
  readonly identifier: Type | undefined;
  private readonly options: TableOptions;
  private readonly byId = new Map<Value, WeakRef<CrystalInstance>>();

  constructor(
    private readonly view: View,
    private readonly type: Type,
  ) {
    const definer = (name: string): Type | undefined =>
      ancestorsOf(type).findLast((each) => each.kind !== "metaclass" && declarationOf(each)?.methods.has(name));
    this.options = view.context.state(TableOptions);
    this.initializes = definer("rb_initialize") !== undefined;
    this.finalizes = definer("rb_finalize") !== undefined;
    this.identifier = declarationOf(type)?.form === "class" ? definer("rb_ref_id") : undefined;
  }

  /** The Reference that an object shares with those of the same `rb_ref_id`. */
  identified(object: unknown, make: () => CrystalInstance): CrystalInstance {
    const id = this.idOf(object);
    const { byId } = this.view.typeFor(this.identifier!).hooks;
    const known = byId.get(id)?.deref();
    const separate = (takeId: boolean): CrystalInstance => {
      const made = make();
      if (!takeId) return made;
      afterDrop(made, () => byId.get(id)?.deref() === made && byId.delete(id));
      byId.set(id, new WeakRef(made));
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
    const compiled = view.snippets.compile("__0.rb_ref_id", { params: [this.type], privileged: true });
    return view.exporters.of(compiled.type)(runNow(view.context, compiled, object), 0);
  }

  watch(instance: CrystalInstance): CrystalInstance {
    if (this.finalizes) instance.proxyDropped = () => this.run("rb_finalize", instance);
    if (this.options.has("logging")) {
      this.log(`added a reference to ${instance.className}`);
      afterDrop(instance, () => this.log(`dropped the wrapper of ${instance.className}`));
    }
    return instance;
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

  private run(hook: string, { value, crystalType }: CrystalInstance): Outcome {
    const { view } = this;
    const { opaque } = view.program;
    const code = `__0.${hook}(::Anyolite::RbInterpreter.of(__1))\nnil`;
    const compiled = view.snippets.compile(code, { params: [crystalType, opaque], privileged: true });
    const outcome = view.frames.enter(view, compiled, [value, view], () => null);
    return isConversation(outcome) ? outcome : null;
  }
}
