/** Type-checks a program together with the methods that only its peers call, which Crystal by itself leaves untyped. */
import { CompileFailure } from "../crystal/diagnostic.js";
import { Session } from "../crystal/session.js";
import { Source } from "../crystal/source.js";
import { isNominal, isUninstantiated } from "../crystal/types/model/types.js";
import type { Program } from "../crystal/types/model/program.js";
import type { Type } from "../crystal/types/model/types.js";
import { anyoliteNatives } from "./anyolite/natives.js";
import { compileCall, fullCall } from "./calls/call-code.js";
import { obstacleIn } from "./calls/crystal-method.js";
import { mistakeIn } from "./calls/overload.js";
import { ANYOLITE_FLAGS } from "./flags.js";
import type { ProgramOptions } from "./library.js";
import { noRuby } from "./machine.js";
import type { CrystalType } from "./objects/crystal-type.js";
import type { Side } from "./surface/annotations.js";
import { membersIn } from "./surface/members.js";
import { View } from "./view.js";

function wrappedTypes({ top }: Program): Type[] {
  const anyolite = top.names.get("Anyolite");
  const marker = anyolite?.kind === "declared" ? anyolite.names.get("WrappedWhole") : undefined;
  const classes = marker?.kind === "declared" ? [...marker.instances.values()].map(({ args }) => args[0]) : [];
  return classes.flatMap((type) => (type.kind === "metaclass" ? [type.instance] : []));
}

function checkMethods(type: CrystalType, side: Side): void {
  for (const [name, group] of type.table(side)) {
    for (const signature of group.library ? [] : group.signatures()) {
      if (!signature.origin || signature.library || obstacleIn(signature)) continue;
      const call = fullCall(signature, side === "class" ? type.crystalType : type.exposed);
      try {
        if (call) compileCall(type.view, call);
      } catch (error) {
        throw error instanceof CompileFailure ? mistakeIn(type.label(side, name), signature, error) : error;
      }
    }
  }
}

/** An abstract type's methods are checked in its subclasses, and a generic type's in its aliases. */
function checkType(type: CrystalType): void {
  const { exposed, view } = type;
  if (!isNominal(exposed) || isUninstantiated(exposed)) return;
  if (!exposed.declaration.abstract) for (const side of ["class", "instance"] as const) checkMethods(type, side);
  if (exposed.kind !== "declared") return;
  for (const member of membersIn(exposed)) if (member.kind === "type") checkType(view.typeFor(member.type));
}

/**
 * Throws a CompileFailure for the first mistake. It covers the fully restricted methods of the types that `Anyolite.wrap`
 * is given without exclusions or, for a `library`, of all the user's types and the top level.
 */
export function checkProgram({ sources, loader, host, flags = [] }: ProgramOptions, { library = false } = {}): void {
  const session = new Session({ loader, host, flags: [...flags, ...ANYOLITE_FLAGS], natives: { anyolite: anyoliteNatives() } });
  const { program, context } = session;
  session.check(library ? [new Source("<bridge>", 'require "anyolite"'), ...sources] : sources);
  const view = new View(context, { library, ruby: noRuby });
  for (const type of library ? [program.top] : wrappedTypes(program)) checkType(view.typeFor(type));
}
