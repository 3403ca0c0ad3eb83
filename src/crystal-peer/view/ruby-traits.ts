/** What a Crystal type and its methods are to a Ruby programmer. */
import { integerValue } from "../../exchange/index.js";
import type { RubyParameter, TypeTraits } from "../../exchange/index.js";
import type { OverloadDescription, Side } from "../../image/surface.js";
import type { CrystalType } from "./crystal-type.js";

const RUBY_EXCEPTIONS = new Map([
  ["ArgumentError", "ArgumentError"],
  ["IndexError", "IndexError"],
  ["KeyError", "KeyError"],
  ["NotImplementedError", "NotImplementedError"],
  ["TypeCastError", "TypeError"],
]);

const LIBRARY_HABITS = new Map<string, TypeTraits["habit"]>([
  ["Time::Span", "span"],
  ["BigDecimal", "exact"],
  ["BigRational", "exact"],
  ["JSON::Any", "document"],
  ["YAML::Any", "document"],
]);

/** The nearest of Ruby's exception classes, if there is one nearer than RuntimeError. */
export const rubyExceptionFor = (type: CrystalType): string | undefined =>
  [type.exposed.name, ...type.ancestors].map((name) => RUBY_EXCEPTIONS.get(name)).find(Boolean);

export function traitsOf(type: CrystalType): TypeTraits {
  const { exposed, view } = type;
  if (exposed.form === "enum") {
    const { flags, members } = view.context.ask("enumFacts", exposed);
    return { habit: flags ? "flags" : "enum", members: members.map(([name, value]) => [name, integerValue(BigInt(value))]) };
  }
  if (!exposed.isUsers) return { habit: LIBRARY_HABITS.get(exposed.name) };
  if (exposed.form === "class") return type.ancestors.includes("Exception") ? { rubyClass: rubyExceptionFor(type) ?? "RuntimeError" } : {};
  if (exposed.form !== "struct") return {};
  return { habit: type.isWrapped && type.recordFacts?.storable && type.methodNames("class").has("new") ? "storable" : "record" };
}

/** One list for all the overloads. An argument may go by position or by name, so it is listed as both and required as neither. */
function parametersOf(overloads: OverloadDescription[]): RubyParameter[] {
  const positional = overloads.map((overload) => overload.positional).reduce((a, b) => (b.length > a.length ? b : a));
  const names = new Set(overloads.flatMap(({ named }) => named.map(({ name }) => name)));
  const isRequired = (name: string): boolean =>
    overloads.every(
      (overload) =>
        overload.named.some((each) => each.name === name && !each.optional) && !overload.positional.some((each) => each.name === name),
    );
  const ifAny = (has: (overload: OverloadDescription) => boolean, parameter: RubyParameter): RubyParameter[] =>
    overloads.some(has) ? [parameter] : [];
  return [
    ...positional.map(({ name }): RubyParameter => ["opt", name]),
    ...ifAny(({ splat }) => splat, ["rest", "args"]),
    ...Array.from(names, (name): RubyParameter => [isRequired(name) ? "keyreq" : "key", name]),
    ...ifAny(({ doubleSplat }) => doubleSplat, ["keyrest", "options"]),
    ...ifAny(({ block }) => block !== "none", ["block", "block"]),
  ];
}

export function rubyParameters(type: CrystalType, side: Side): Map<string, RubyParameter[]> {
  const forms = type.view.context.ask("callForms", type.surface(side));
  return new Map(forms.flatMap(([name, { overloads }]) => (overloads?.length ? [[name, parametersOf(overloads)] as const] : [])));
}
