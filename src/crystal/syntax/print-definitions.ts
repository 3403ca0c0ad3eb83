/** Prints declarations and macro code. */
import type * as ast from "./ast.js";
import { quoteText } from "./escapes.js";
import { labelText, printArguments, printGuardedBody } from "./print-calls.js";
import type { SourceWriter } from "./writer.js";

type Definition =
  | ast.Arg
  | ast.Def
  | ast.Macro
  | ast.ClassDef
  | ast.ModuleDef
  | ast.EnumDef
  | ast.AnnotationDef
  | ast.Annotation
  | ast.Alias
  | ast.Include
  | ast.Extend
  | ast.Require
  | ast.VisibilityModifier;
type MacroCode = ast.MacroLiteral | ast.MacroExpression | ast.MacroIf | ast.MacroFor | ast.MacroVar | ast.MacroVerbatim;

/** A proc type needs parentheses wherever a comma or a suffix could be read as part of it. */
export function printInnerType(w: SourceWriter, type: ast.Node): void {
  if (type.kind === "ProcNotation") w.write("(", type, ")");
  else w.write(type);
}

function printParameter(w: SourceWriter, param: ast.Arg, prefix = ""): void {
  for (const annotation of param.annotations ?? []) w.write(annotation, " ");
  w.write(prefix, param.externalName !== param.name && prefix === "" && `${labelText(param.externalName)} `, param.name);
  w.write(param.restriction && " : ", param.restriction, param.defaultValue && " = ", param.defaultValue);
}

export function printSignature(w: SourceWriter, node: ast.Def | ast.Macro): void {
  const params = node.params.map((param, index): [ast.Arg | undefined, string] => [param, index === node.splatIndex ? "*" : ""]);
  if (node.doubleSplat) params.push([node.doubleSplat, "**"]);
  if (node.blockParam || (node.kind === "Def" && node.yieldArity !== undefined)) params.push([node.blockParam, "&"]);
  if (params.length > 0) {
    w.write("(");
    w.join(params, ", ", ([param, prefix]) => (param ? printParameter(w, param, prefix) : w.write(prefix)));
    w.write(")");
  }
  if (node.kind === "Def" && node.returnType) {
    w.write(" : ");
    printInnerType(w, node.returnType);
  }
}

function printTypeName(w: SourceWriter, { name, typeParams, splatIndex }: ast.ClassDef | ast.ModuleDef): void {
  w.write(name, typeParams && `(${typeParams.map((param, index) => (index === splatIndex ? `*${param}` : param)).join(", ")})`);
}

export function printDefinition(w: SourceWriter, node: Definition | MacroCode): void {
  switch (node.kind) {
    case "Arg":
      return printParameter(w, node);
    case "Def":
      w.write(node.abstract && "abstract ", "def ", node.receiver, node.receiver && ".", node.name);
      printSignature(w, node);
      w.write(node.freeVars && ` forall ${node.freeVars.join(", ")}`);
      return node.abstract ? undefined : printGuardedBody(w, node.body);
    case "Macro":
      w.write("macro ", node.name);
      printSignature(w, node);
      w.write("\n");
      printMacroBody(w, node.body);
      return w.write("end");
    case "ClassDef":
      w.write(node.abstract && "abstract ", node.struct ? "struct " : "class ");
      printTypeName(w, node);
      w.write(node.superclass && " < ", node.superclass);
      return w.closed(node.body);
    case "ModuleDef":
      w.write("module ");
      printTypeName(w, node);
      return w.closed(node.body);
    case "EnumDef":
      w.write("enum ", node.name, node.baseType && " : ", node.baseType);
      for (const member of node.members) w.indented(member);
      return w.line("end");
    case "AnnotationDef":
      w.write("annotation ", node.name);
      return w.line("end");
    case "Annotation": {
      const hasArguments = node.args.length > 0 || node.namedArgs !== undefined;
      w.write("@[", node.path, hasArguments && "(");
      printArguments(w, { args: node.args, namedArgs: node.namedArgs });
      return w.write(hasArguments && ")", "]");
    }
    case "Alias":
      return w.write("alias ", node.name, " = ", node.value);
    case "Include":
      return w.write("include ", node.name);
    case "Extend":
      return w.write("extend ", node.name);
    case "Require":
      return w.write("require ", quoteText(node.path));
    case "VisibilityModifier":
      return w.write(node.visibility, " ", node.value);
    default:
      return printMacroCode(w, node);
  }
}

function printMacroBody(w: SourceWriter, body: ast.Node): void {
  w.join(body.kind === "Expressions" ? body.items : [body], "");
}

function printMacroIf(w: SourceWriter, node: ast.MacroIf, keyword: string): void {
  const [first, second] = node.unless ? [node.else, node.then] : [node.then, node.else];
  w.write(`{% ${keyword} `, node.condition, " %}");
  printMacroBody(w, first);
  if (second.kind === "MacroIf" && !node.unless && !second.unless) return printMacroIf(w, second, "elsif");
  if (second.kind !== "Nop") w.write("{% else %}");
  printMacroBody(w, second);
  w.write("{% end %}");
}

function printMacroCode(w: SourceWriter, node: MacroCode): void {
  switch (node.kind) {
    // The text as written, which still has the backslashes that `value` has lost.
    case "MacroLiteral":
      return w.write(node.source.text.slice(node.start, node.end));
    case "MacroExpression": {
      if (node.output) return w.write("{{ ", node.value, " }}");
      if (!node.source.text.startsWith("{%\n", node.start)) return w.write("{% ", node.value, " %}");
      w.write("{%");
      w.indented(node.value);
      return w.line("%}");
    }
    case "MacroIf":
      return printMacroIf(w, node, node.unless ? "unless" : "if");
    case "MacroFor":
      w.write(`{% for ${node.vars.map(({ name }) => name).join(", ")} in `, node.iterable, " %}");
      printMacroBody(w, node.body);
      return w.write("{% end %}");
    case "MacroVar":
      w.write("%", node.name, node.keys && "{");
      w.join(node.keys ?? []);
      return w.write(node.keys && "}");
    case "MacroVerbatim":
      w.write("{% verbatim do %}");
      printMacroBody(w, node.body);
      return w.write("{% end %}");
  }
}
