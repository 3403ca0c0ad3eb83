/** Gives a built library's exports, in the form that `bridge.import` would. */
import { Interpreters } from "../crystal-peer/anyolite/interpreters.js";
import { noRuby } from "../crystal-peer/machine.js";
import type { CrystalType } from "../crystal-peer/view/crystal-type.js";
import { describeWithCallForms } from "../crystal-peer/stubs/call-forms.js";
import { View } from "../crystal-peer/view/view.js";
import { type Conversation, type Reference, settle } from "../exchange/index.js";
import { describedTypes, reflectedType, topLevelExports } from "../exchange/reflection.js";
import type { FileExports, ReflectedType, Reflector } from "../exchange/reflection.js";
import type { Host } from "../host/host.js";
import { nodeHost } from "../host/node/host.js";
import type { Side } from "../image/surface.js";
import { Caller } from "../node/caller.js";
import { Importer } from "../node/imports/importer.js";
import type { Opened } from "./image.js";

/** The names of the methods that were left out, by the name of their type. */
export type LeftOut = Record<string, Record<Side, string[]> | undefined>;

export function exportsOf(open: (host: Host) => Opened, leftOut: LeftOut): unknown {
  const host = nodeHost();
  const { context, main } = open(host);
  const view = new View(context, { library: true, ruby: noRuby });
  context.state(Interpreters).library = view;

  function reflected(reference: Reference): ReflectedType {
    const type = reference as CrystalType;
    const whole = reflectedType(type, describeWithCallForms(type));
    const isKept = (side: Side) => (method: { name: string }) => !leftOut[type.exposed.name]?.[side].includes(method.name);
    const [instanceMethods, classMethods] = [whole.instanceMethods.filter(isKept("instance")), whole.classMethods.filter(isKept("class"))];
    return { ...whole, instanceMethods, classMethods };
  }

  function* load(): Conversation<FileExports> {
    yield* settle(view.frames.enter(view, main, [], () => null));
    const top = view.typeFor(view.builtins.top);
    return topLevelExports(top, reflected(top));
  }

  const reflector: Reflector = {
    ...describedTypes,
    // eslint-disable-next-line require-yield
    *describe(types) {
      return types.map(reflected);
    },
  };
  const caller = new Caller({ isRemote: false, createHandle: () => ({}), flush: () => host.stdout.flush() });
  const importer = new Importer(caller, () => reflector);
  return caller.run("crystal", () => importer.import(load()));
}
