/** The names that a type's methods have in JavaScript. Imported objects and their generated types both follow this. */

export interface NamedMethod {
  name: string;
  isGetter?: boolean;
}

export interface JavaScriptMember<Method> {
  key: string;
  /** What reading the key calls, if it is a property. */
  getter?: Method;
  /** What reading the key gives, if it is not. */
  method?: Method;
  setter?: Method;
}

/** JavaScript itself calls or reads these, so a method of such a name gets an underscore after it. */
const RESERVED = new Set(["then", "constructor", "prototype", "__proto__", "toString", "toJSON", "valueOf"]);
const OPERATORS = new Map([
  ["[]", "get"],
  ["[]=", "set"],
  ["==", "equals"],
  ["<=>", "compare"],
]);
const NAME_AND_MARK = /^([\p{L}_][\p{L}\p{M}\p{N}_]*)([?!=]?)$/u;

export const camelCase = (name: string): string =>
  name.replace(/(?<=[\p{L}\p{N}])_([\p{Ll}\p{N}])/gu, (_, letter: string) => letter.toUpperCase());

/** Whether `import { name }` can name it. Any other is a property of the default export. */
export const isExportName = (key: string): boolean => /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(key) && key !== "default";

function partsOf(name: string): [stem: string, mark: string] {
  const [, stem = name, mark = ""] = NAME_AND_MARK.exec(name) ?? [];
  return [stem, mark];
}

/** The other keys of a method, the likeliest first: `add_item` is `addItem`, and `empty?` is `isEmpty` and `empty`. */
function aliasesOf(name: string, hasMethod: (name: string) => boolean): string[] {
  if (OPERATORS.has(name)) return [OPERATORS.get(name)!];
  const [stem, mark] = partsOf(name);
  if (mark === "") return [camelCase(stem)];
  // Beside `parse`, `parse?` is no predicate.
  if (mark === "=" || hasMethod(stem)) return [];
  return mark === "?" && !stem.startsWith("is_") ? [camelCase(`is_${stem}`), camelCase(stem)] : [camelCase(stem)];
}

/**
 * Every method keeps its own name, and gets each alias that no other has. A getter is a property, and so is a
 * method that takes nothing and has a setter. `taken` are the keys of constants.
 */
export function javaScriptMembers<Method extends NamedMethod>(
  methods: readonly Method[],
  takesNothing: (method: Method) => boolean,
  taken: Iterable<string> = [],
): JavaScriptMember<Method>[] {
  const byName = new Map(methods.map((method) => [method.name, method]));
  const used = new Set(taken);
  const members: JavaScriptMember<Method>[] = [];
  const add = (key: string, member: Omit<JavaScriptMember<Method>, "key">): void => {
    if (!used.has(key) && !RESERVED.has(key)) members.push({ key, ...member });
    used.add(key);
  };
  const memberFor = (method: Method): Omit<JavaScriptMember<Method>, "key"> => {
    const [stem, mark] = partsOf(method.name);
    const setter = mark === "" || mark === "?" ? byName.get(`${stem}=`) : undefined;
    const isProperty = method.isGetter || (setter !== undefined && mark === "" && takesNothing(method));
    return isProperty ? { getter: method, setter } : { method, setter: mark === "" ? setter : undefined };
  };
  for (const method of methods) add(method.name, memberFor(method));
  for (const method of methods.filter(({ name }) => RESERVED.has(name))) {
    let key = `${method.name}_`;
    while (used.has(key)) key += "_";
    add(key, memberFor(method));
  }
  // The order of definition must not decide which of two methods gets an alias.
  const sorted = methods.toSorted((a, b) => partsOf(a.name)[1].length - partsOf(b.name)[1].length || (a.name < b.name ? -1 : 1));
  for (const method of sorted) for (const key of aliasesOf(method.name, (name) => byName.has(name))) add(key, memberFor(method));
  for (const setter of sorted) {
    const [stem, mark] = partsOf(setter.name);
    if (mark === "=") for (const key of [stem, camelCase(stem)]) add(key, { setter });
  }
  return members;
}

/** The getters that show an object's state, by key. Where there are both, `name?` gives nil and `name` raises. */
export function stateGetters(methods: readonly NamedMethod[]): Map<string, string> {
  const state = new Map<string, string>();
  for (const { name } of methods.filter(({ isGetter }) => isGetter)) {
    const [stem, mark] = partsOf(name);
    if (mark === "?" || !state.has(camelCase(stem))) state.set(camelCase(stem), name);
  }
  return state;
}
