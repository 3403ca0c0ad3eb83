/** Which spellings are keywords, operators and plain names. */

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

/** Words that end the statements before them. */
export const CLOSING_WORDS = words("end else elsif when in rescue ensure then do");

/** Words that cannot name a variable. */
export const RESERVED_WORDS = words(
  "abstract alias alignof annotation asm begin break case class def do else elsif end ensure enum extend false fun if in include " +
    "instance_alignof instance_sizeof is_a? lib macro module next nil nil? offsetof out pointerof private protected require rescue " +
    "responds_to? return select self sizeof struct then true typeof unless until when while with yield",
);

/** Keywords that may still name a parameter, because no expression starts with them. */
const FREE_KEYWORDS = words("when then else elsif rescue ensure do");

export const isReservedName = (name: string): boolean => RESERVED_WORDS.has(name) && !FREE_KEYWORDS.has(name);

export const PSEUDO_METHODS = words("! is_a? as as? responds_to? nil?");

/** The operators that can be defined, called after a dot, or written as a symbol. */
export const OPERATOR_NAME = /\[\][=?]?|<=>|===?|=~|![=~]?|<[<=]?|>[>=]?|&?\*\*?|\/\/?|&?[-+]|[%&|^~]/y;

const PLAIN_NAME = /^[A-Za-z_\u00a0-\uffff][\w\u00a0-\uffff]*[?!]?$/;

export const isPlainName = (name: string): boolean => PLAIN_NAME.test(name);
export const isSetterName = (name: string): boolean => name.endsWith("=") && isPlainName(name.slice(0, -1));

export function isOperatorName(name: string): boolean {
  OPERATOR_NAME.lastIndex = 0;
  return OPERATOR_NAME.test(name) && OPERATOR_NAME.lastIndex === name.length;
}
