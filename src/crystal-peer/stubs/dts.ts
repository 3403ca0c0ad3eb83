/** Writes a library's outline as a file of TypeScript declarations. It imports nothing. */
import { isExportName } from "../../exchange/javascript-names.js";
import { handleDeclarations } from "./dts-handles.js";
import { ImportTypes } from "./dts-imports.js";
import { comment, flatName, identifier, quoted } from "./dts-text.js";
import { VALUE_DECLARATIONS } from "./dts-values.js";
import { indented } from "./outline.js";
import type { TypeOutline } from "./outline.js";

export interface DtsOptions {
  /** Leaves out the types of Handles, whose names then go to the imported instances. */
  module?: boolean;
  /** For an import with the option `plain`. */
  plain?: boolean;
}

const LIBRARIES = ["es2018", "esnext.disposable"].map((name) => `/// <reference lib="${name}" />`);

/** Lets `Shop.Basket` be a type as well as a value. */
function typeNames(outline: TypeOutline, namesItself = true): string[] {
  const name = outline.path.at(-1)!;
  if (!isExportName(name)) return [];
  const inner = outline.nested.flatMap((nested) => typeNames(nested));
  return [
    ...(outline.isModule || !namesItself ? [] : [...comment(outline.doc), `export type ${name} = $Import.${flatName(outline)};`]),
    ...(inner.length > 0 ? [`export ${outline.path.length === 1 ? "declare " : ""}namespace ${name} {`, ...indented(inner), "}"] : []),
  ];
}

function exported(key: string, doc: string | undefined): string[] {
  const type = `$Exports[${quoted(key)}]`;
  // Only a name with a capital can be sure not to be a reserved word.
  if (/^\p{Lu}/u.test(key)) return [...comment(doc), `export declare const ${key}: ${type};`];
  return [...comment(doc), `declare const $$${identifier(key)}: ${type};`, `export { $$${identifier(key)} as ${key} };`];
}

/** The names that `import { name }` can give. */
export const exportNamesOf = (top: TypeOutline): string[] =>
  [...new ImportTypes(top, { isRemote: false, plain: false }).exports().keys()].filter(isExportName);

export function writeDts(top: TypeOutline, { module = false, plain = false }: DtsOptions = {}): string {
  const [local, remote] = [false, true].map((isRemote) => new ImportTypes(top, { isRemote, plain }));
  const blocks = [
    LIBRARIES,
    [...local.exports()].flatMap(([key, doc]) => (isExportName(key) ? exported(key, doc) : [])),
    top.nested.flatMap((outline) => typeNames(outline, module)),
    ["/** What `bridge.import` gives. */", "export type $Exports = $Import.$Exports;"],
    ["/** What `sandbox.import` gives. */", "export type $SandboxExports = $Sandbox.$Exports;"],
    ["declare const $default: $Exports;", "export default $default;"],
    VALUE_DECLARATIONS,
    local.namespace("$Import"),
    remote.namespace("$Sandbox"),
    ...(module ? [] : handleDeclarations(top)),
  ];
  return `${blocks.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n")}\n`;
}
