/** Declaring a `lib`. It is a module: its constants, aliases, enums and structs work, and its functions have no body. */
import { spanOf } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import type { DeclaredType } from "../model/types.js";
import { addMethod } from "./methods.js";
import { programRecord } from "./records.js";
import { declareClass, declareModule } from "./type-definitions.js";

const cFields = (at: ast.Node): ast.Path => ({ ...spanOf(at), kind: "Path", names: ["Zoisite", "CFields"], global: true });

export function declareLib(node: ast.LibDef, scope: DeclaredType, visibility: ast.Visibility): DeclaredType {
  const head = { ...spanOf(node), name: node.name, body: node.body };
  const type =
    node.form === "lib"
      ? declareModule({ ...head, kind: "ModuleDef" }, scope, visibility)
      : declareClass({ ...head, kind: "ClassDef", struct: true, abstract: false }, scope, visibility).type;
  type.foreign = node.form;
  // Its members may name types of the system's C library, which need to exist only if the program uses those members.
  programRecord(type.program).userTypes.delete(type);
  return type;
}

/** What a C struct starts with. */
export const structPreamble = (node: ast.LibDef): ast.Include => ({ ...spanOf(node), kind: "Include", name: cFields(node) });

/** A struct's field comes from a macro of the library. A union's fields would share their bytes, so each is as good as a C variable. */
export function fieldDefinition(field: ast.TypeDeclaration, form: "struct" | "union"): ast.Node {
  const span = spanOf(field);
  if (form === "struct") return { ...span, kind: "Call", receiver: cFields(field), name: "field", nameStart: span.start, args: [field] };
  return { ...span, kind: "FunDef", name: (field.target as ast.Var).name, returnType: field.declaredType, variable: true };
}

/** The method takes any arguments, since no call of it can run. */
export function declareFun(node: ast.FunDef, type: DeclaredType): void {
  const span = spanOf(node);
  const rest = (name: string): ast.Arg => ({ ...span, kind: "Arg", name, externalName: name });
  for (const name of node.variable ? [node.name, `${node.name}=`] : [node.name]) {
    addMethod(type.foreign === "lib" ? type.metaclass : type, {
      ...span,
      kind: "Def",
      name,
      abstract: false,
      params: [rest("args")],
      splatIndex: 0,
      doubleSplat: rest("options"),
      returnType: node.returnType ?? { ...span, kind: "Path", names: ["Nil"], global: true },
      body: { ...span, kind: "Nop" },
      foreign: true,
    });
  }
}
