/** What instance and class variables share: joining the guesses for one variable, and explaining that there is none. */
import { didYouMean, fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import { virtualOf } from "../model/hierarchy.js";
import { isUninstantiated, membersOf } from "../model/types.js";
import type { NominalType, Type } from "../model/types.js";
import { merge } from "../model/unions.js";
import type { Assignment } from "./assignments.js";
import type { Guesser } from "./guess.js";
import { isStorable } from "./type-expressions.js";

/** An assignment, and the type whose code it is in, as seen from the type that has the variable. */
export interface OwnedAssignment {
  assignment: Assignment;
  owner: NominalType;
}

const describe = (name: string): string => (name.startsWith("@@") ? "class variable" : "instance variable");

export function guessVariable(type: NominalType, assignments: OwnedAssignment[], guesser: Guesser): Type | undefined {
  const guesses: Type[] = [];
  for (const { assignment, owner } of assignments) {
    const guess = guesser.assigned(assignment, owner);
    if (!guess) continue;
    const { name, span, value } = assignment;
    const vague = membersOf(guess).find((member) => !isStorable(member));
    if (vague && value.kind === "UninitializedVar" && isUninstantiated(vague)) {
      fail(span, `can't declare variable of generic non-instantiated type ${vague}`);
    }
    if (vague) fail(span, `can't use ${vague} as the type of ${describe(name)} '${name}' of ${type}, use a more specific type`);
    guesses.push(virtualOf(guess));
  }
  return guesses.length > 0 ? merge(type.program, guesses) : undefined;
}

/** `guesser` has been over the variable's assignments, and knows what stood in its way. */
export function cannotInfer(type: Type, name: string, span: Span, guesser: Guesser, known: Iterable<string>): never {
  if (guesser.failure) throw guesser.failure;
  const lines = [`can't infer the type of ${describe(name)} '${name}' of ${type}`];
  const generic = guesser.bareGeneric;
  if (generic) {
    const [parameter] = generic.typeParams!;
    lines.push("", `can't infer the type parameter ${parameter} for the generic ${generic.form} ${generic}. Please provide it explicitly`);
  }
  const advice = `Declare it in the type's body with \`${name} : Type\`. Without that, its type is taken only from assignments of
a literal, \`Type.new\`, a constant, a parameter with a restriction or a default, or a method with a return type.`;
  return fail(span, lines.join("\n"), didYouMean(name, known) ?? advice);
}
