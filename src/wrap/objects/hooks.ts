/** The methods that a type may define to follow its wrappers: `rb_initialize`, `rb_finalize` and `rb_ref_id`. */
import { runNow } from "../../crystal/runtime/exceptions.js";
import { ancestorsOf } from "../../crystal/types/model/hierarchy.js";
import { declarationOf } from "../../crystal/types/model/types.js";
import type { Type } from "../../crystal/types/model/types.js";
import { Reference, isConversation, refusal, settle } from "../../exchange/index.js";
import type { Conversation, Method, Outcome, Value } from "../../exchange/index.js";
import type { View } from "../view.js";
import type { CrystalInstance } from "./crystal-instance.js";

export class Hooks {
  private readonly initializes: boolean;
  private readonly finalizes: boolean;
  /** The type that defines `rb_ref_id`, whose subclasses share its ids. */
  readonly identifier: Type | undefined;
  private readonly byId = new Map<Value, WeakRef<CrystalInstance>>();

  constructor(
    private readonly view: View,
    private readonly type: Type,
  ) {
    const definer = (name: string): Type | undefined =>
      ancestorsOf(type).findLast((each) => each.kind !== "metaclass" && declarationOf(each)?.methods.has(name));
    this.initializes = definer("rb_initialize") !== undefined;
    this.finalizes = definer("rb_finalize") !== undefined;
    this.identifier = declarationOf(type)?.form === "class" ? definer("rb_ref_id") : undefined;
  }

  /** The Reference that an object shares with those of the same `rb_ref_id`. */
  identified(object: unknown, make: () => CrystalInstance): CrystalInstance {
    const compiled = this.view.snippets.compile("__0.rb_ref_id", { params: [this.type], privileged: true });
    const id = this.view.exporters.of(compiled.type)(runNow(this.view.context, compiled, object), 0);
    const { byId } = this.view.typeFor(this.identifier!).hooks;
    const known = byId.get(id)?.deref();
    if (known) return known;
    const made = make();
    const finalize = made.proxyDropped?.bind(made);
    made.proxyDropped = () => {
      if (byId.get(id)?.deref() === made) byId.delete(id);
      return finalize ? finalize() : null;
    };
    byId.set(id, new WeakRef(made));
    return made;
  }

  watch(instance: CrystalInstance): CrystalInstance {
    if (this.finalizes) instance.proxyDropped = () => this.run("rb_finalize", instance);
    return instance;
  }

  /** `new` or `dup`, followed by what must happen to an object that a peer makes. */
  constructing(method: Method): Method {
    if (!this.initializes && !this.identifier) return method;
    const { copyDepth, borrowsBlock } = method;
    return { copyDepth, borrowsBlock, invoke: (...call) => this.construct(() => method.invoke(...call)) };
  }

  private *construct(make: () => Outcome): Conversation {
    const taken = this.identifier && this.view.typeFor(this.identifier).hooks.byId;
    const before = taken?.size;
    const made = (yield* settle(make())) as CrystalInstance;
    if (!(made instanceof Reference)) return made;
    if (taken && taken.size === before && this.view.options.ruby().hasProxy(made)) {
      throw refusal("RuntimeError", `another ${made.className} already has this rb_ref_id`);
    }
    if (this.initializes) yield* settle(this.run("rb_initialize", made));
    return made;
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
