/** Type-checks a program together with the methods that only its peers call, which Crystal by itself leaves untyped. */
import { REQUIRE_ANYOLITE, newProgram } from "./library.js";
import type { ProgramOptions } from "./library.js";
import { noRuby } from "./machine.js";
import type { CrystalType } from "./view/crystal-type.js";
import { View } from "./view/view.js";

/** An abstract type's methods are checked in its subclasses, and a generic type's in its aliases. */
function checkType(type: CrystalType): void {
  const { exposed, view } = type;
  if (!exposed.form || exposed.isGeneric) return;
  for (const side of exposed.isAbstract ? [] : (["class", "instance"] as const))
    view.context.ask("checkMethods", type.surface(side), type.label(side, ""));
  for (const member of type.members()) if (member.kind === "type") checkType(view.typeFor(member.type));
}

/**
 * Throws a CompileFailure for the first mistake. It covers the fully restricted methods of the types that `Anyolite.wrap`
 * is given without exclusions or, for a `library`, of all the user's types and the top level.
 */
export function checkProgram(options: ProgramOptions, { library = false } = {}): void {
  const program = newProgram({ ...options, toolchain: { ...options.toolchain, cache: undefined } });
  program.check(library ? [REQUIRE_ANYOLITE, ...options.sources] : options.sources);
  const view = new View(program.context, { library, ruby: noRuby });
  for (const type of library ? [view.builtins.top] : program.context.ask("wrappedWhole")) checkType(view.typeFor(type));
}
