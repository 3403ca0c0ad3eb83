/** Describes a type with its methods' parameters, for a peer whose calls do not mark their keywords or their block. */
import type { MethodDescription, TypeDescription } from "../../exchange/index.js";
import type { CallForms, Side } from "../../image/surface.js";
import type { CrystalType } from "../view/crystal-type.js";

export const callFormsOf = (type: CrystalType, side: Side): Map<string, CallForms> =>
  new Map(type.view.context.ask("callForms", type.surface(side)));

/** The getters of a struct of the user's that has one for each of its variables. */
export function recordFieldsOf(type: CrystalType): string[] | undefined {
  const { variables } = type.facts;
  if (!type.exposed.isConcreteStruct || variables.length === 0) return undefined;
  const forms = callFormsOf(type, "instance");
  return variables.every((name) => forms.get(name)?.hasGetter) ? variables : undefined;
}

export function describeWithCallForms(type: CrystalType, description = type.describe()): TypeDescription {
  const [instanceForms, classForms] = [callFormsOf(type, "instance"), callFormsOf(type, "class")];
  const withForms = (forms: Map<string, CallForms>, methods: MethodDescription[]): MethodDescription[] =>
    methods.map(({ name, enumerates }) => {
      const { overloads, isGetter } = forms.get(name)!;
      return { name, enumerates, signatures: [], ...(overloads && { overloads, isGetter }) };
    });
  return {
    ...description,
    isRecord: recordFieldsOf(type) !== undefined,
    instanceMethods: withForms(instanceForms, description.instanceMethods),
    classMethods: withForms(classForms, description.classMethods),
    enumerableMethods: [...instanceForms].filter(([, { overloads }]) => !overloads).map(([name]) => name),
  };
}
