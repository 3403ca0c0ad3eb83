/** The only way that names and literals from a Crystal program reach JavaScript source. */

const OPERATOR_WORDS: Record<string, string> = {
  "+": "plus",
  "-": "minus",
  "*": "times",
  "/": "over",
  "%": "mod",
  "<": "lt",
  ">": "gt",
  "=": "eq",
  "[": "at",
  "&": "and",
  "|": "or",
  "^": "xor",
};

/** Properties that JavaScript itself gives a meaning. */
const SPECIAL_PROPERTIES = new Set(["constructor", "__proto__", "then", "toString", "valueOf", "toJSON"]);

const hex = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, "0");

/** A string literal in plain ASCII, on one line. */
export const stringLiteral = (text: string): string =>
  JSON.stringify(text).replace(/[\u007f-\uffff]/g, (character) => `\\u${hex(character)}`);

/** A number, safe as an operand. Integers past 53 bits are bigints. */
export function numberLiteral(value: number | bigint): string {
  const text =
    typeof value === "bigint" && !Number.isSafeInteger(Number(value)) ? `${value}n` : Object.is(value, -0) ? "-0" : String(value);
  return text.startsWith("-") ? `(${text})` : text;
}

/** A readable identifier. `serial` makes it unique, and keeps it apart from keywords and the runtime's names. */
export function identifier(name: string, serial: number | string): string {
  const words = name
    .slice(0, 60)
    .replace(/[-+*/%<>=[&|^]/g, (operator) => `_${OPERATOR_WORDS[operator]}`)
    .replace(/\W+/g, "_");
  return `${words.replace(/^[\d_]+|_+$/g, "") || "v"}$${serial}`;
}

/** The property that holds an instance variable: `size` for `@size`. Different variables get different properties. */
export function fieldName(variable: string): string {
  const name = variable.slice(1).replace(/\W|^\d/g, (character) => `_$${hex(character)}`);
  return SPECIAL_PROPERTIES.has(name) ? `${name}$` : name;
}

/** The property that holds an item of a Tuple or NamedTuple. */
export const itemName = (index: number): string => `e${index}`;
