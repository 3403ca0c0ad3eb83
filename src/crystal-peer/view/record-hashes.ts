/** Makes a record from a Hash of its fields, as JavaScript or a Ruby row gives them. The record's own `new` checks them. */
import { driveBlocking, settle } from "../../exchange/index.js";
import type { Keywords, Value } from "../../exchange/index.js";
import { camelCase } from "../../exchange/javascript-names.js";
import type { Type } from "../../runtime/types.js";
import { CrystalMethod } from "./crystal-method.js";
import type { View } from "./view.js";
import { COSTS, NEVER } from "./importer.js";
import type { Importer } from "./importer.js";

/** `asObject` converts the record once it is made. */
export function recordFromHash(view: View, type: Type, asObject: Importer): Importer {
  const shown = view.typeFor(type);
  const keywordsIn = (value: Value): Keywords | undefined => {
    if (!(value instanceof Map) || value.size === 0) return undefined;
    const fieldFor = (key: Value): string | undefined =>
      shown.facts.variables.find((name) => name === (typeof key === "symbol" ? key.description : key) || camelCase(name) === key);
    const entries = Array.from(value, ([key, item]) => [fieldFor(key), item] as const);
    return entries.every(([name]) => name !== undefined) ? new Map(entries as [string, Value][]) : undefined;
  };
  return {
    cost(value) {
      const keywords = keywordsIn(value);
      const constructor = keywords && shown.methodNames("class").has("new") && shown.classMethod("new");
      return constructor instanceof CrystalMethod && constructor.takes(keywords!) ? COSTS.lossy : NEVER;
    },
    convert: (value) => asObject.convert(driveBlocking(settle(shown.send("new", [], keywordsIn(value))))),
  };
}
