/** Turns a tree back into source, laid out as Crystal prints it. Macros paste this text, so it must parse to the same tree. */
import type * as ast from "./ast.js";
import { escapeText, quoteText } from "./escapes.js";
import { isOperatorName, isPlainName, isSetterName } from "./names.js";
import {
  labelText,
  printArguments,
  printBlock,
  printCall,
  printGuardedBody,
  printHandler,
  printLogical,
  printOperand,
  printTextParts,
  printValue,
} from "./print-calls.js";
import { printDefinition, printInnerType, printSignature } from "./print-definitions.js";
import { SourceWriter } from "./writer.js";
import type { Origins } from "./writer.js";

const KEYWORDS = {
  SizeOf: "sizeof",
  InstanceSizeOf: "instance_sizeof",
  AlignOf: "alignof",
  InstanceAlignOf: "instance_alignof",
  Cast: "as",
  NilableCast: "as?",
  IsA: "is_a?",
};

/** `origins`, if given, is told which node each stretch of the text came from. */
export function toSource(node: ast.Node, origins?: Origins): string {
  const writer = new SourceWriter(print, origins);
  writer.write(node);
  return writer.text;
}

function symbolText(name: string): string {
  return `:${isPlainName(name) || isSetterName(name) || isOperatorName(name) ? name : quoteText(name).replaceAll("\\#{", "#{")}`;
}

function numberText({ value, numberKind, suffixed }: ast.NumberLiteral): string {
  const isImplied = numberKind === "i32" ? !suffixed : numberKind === "f64" && /[.eE]/.test(value);
  return isImplied ? value : `${value}_${numberKind}`;
}

function printRegex(w: SourceWriter, { value, flags }: ast.RegexLiteral): void {
  if (value.kind === "StringLiteral" && value.value === "") return w.write("%r()", flags);
  const first = value.kind === "StringLiteral" ? value : value.parts[0];
  w.write("/", first.kind === "StringLiteral" && /^\s/.test(first.value) && "\\");
  printTextParts(w, value, (text) => text.replace(/\\[^]|\/|#(?=\{)/g, (found) => (found.length === 1 ? `\\${found}` : found)));
  w.write("/", flags);
}

/** Keeps a leading brace from reading as the `{{` of a macro. */
function printBraced(w: SourceWriter, first: ast.Node | undefined, printItems: () => void): void {
  const padding = first && /^[{%]/.test(toSourceStart(first)) ? " " : "";
  w.write("{", padding);
  printItems();
  w.write(padding, "}");
}

/** The first character of a node's text, as far as `printBraced` cares. */
function toSourceStart(node: ast.Node): string {
  if (node.kind === "Call" && node.receiver) return toSourceStart(node.receiver);
  if (node.kind === "RegexLiteral") return toSource(node);
  const isBraced =
    ["TupleLiteral", "NamedTupleLiteral", "MacroExpression"].includes(node.kind) || (node.kind === "HashLiteral" && !node.name);
  return isBraced ? "{" : "";
}

function printList(w: SourceWriter, open: string, args: ast.Node[], close: string): void {
  w.write(open);
  printArguments(w, { args });
  w.write(close);
}

function printExpressions(w: SourceWriter, node: ast.Expressions): void {
  const bare = { ...node, keyword: undefined };
  if (node.keyword === "(") return w.write("(", bare, ")");
  if (node.keyword === "begin") {
    w.write("begin");
    return w.closed(node.items.length === 1 ? node.items[0] : bare);
  }
  node.items
    .filter(({ kind }) => kind !== "Nop")
    .forEach((item, index, items) => {
      // The pieces of a macro's body hold their own line breaks.
      if (index === 0 || item.kind === "MacroLiteral" || items[index - 1].kind === "MacroLiteral") w.write(item);
      else w.line(item);
    });
}

function printIf(w: SourceWriter, node: ast.If | ast.Unless): void {
  if (node.kind === "If" && node.ternary) return w.write(node.condition, " ? ", node.then, " : ", node.else);
  w.write(node.kind.toLowerCase(), " ", node.condition);
  w.indented(node.then);
  let rest = node.else;
  for (; node.kind === "If" && rest.kind === "If" && !rest.ternary; rest = rest.else) {
    w.line("elsif ", rest.condition);
    w.indented(rest.then);
  }
  if (rest.kind !== "Nop") w.clause("else", rest);
  w.line("end");
}

function printGeneric(w: SourceWriter, node: ast.Generic): void {
  w.write(node.name, "(");
  w.join([...node.args, ...(node.namedArgs ?? [])], ", ", (arg) => {
    if (arg.kind === "NamedArgument") w.write(labelText(arg.name), ": ");
    printInnerType(w, arg.kind === "NamedArgument" ? arg.value : arg);
  });
  w.write(")");
}

function print(w: SourceWriter, node: ast.Node): void {
  switch (node.kind) {
    case "Nop":
    case "ImplicitObj":
    case "MethodIndex":
      return;
    case "NilLiteral":
      return w.write("nil");
    case "BoolLiteral":
      return w.write(String(node.value));
    case "NumberLiteral":
      return w.write(numberText(node));
    case "CharLiteral":
      return w.write("'", node.value === 0 ? "\\0" : escapeText(String.fromCodePoint(node.value), "'"), "'");
    case "StringLiteral":
      return w.write(quoteText(node.value));
    case "StringInterpolation":
      w.write('"');
      printTextParts(w, node, escapeText);
      return w.write('"');
    case "SymbolLiteral":
      return w.write(symbolText(node.value));
    case "RegexLiteral":
      return printRegex(w, node);
    case "ArrayLiteral":
      if (!node.name) printList(w, "[", node.elements, "]");
      else {
        w.write(node.name, " ");
        printBraced(w, node.elements[0], () => w.join(node.elements));
      }
      return w.write(node.of && " of ", node.of);
    case "HashLiteral":
      w.write(node.name, node.name && " ");
      printBraced(w, node.entries[0]?.key, () => w.join(node.entries, ", ", ({ key, value }) => w.write(key, " => ", value)));
      return node.of && w.write(" of ", node.of.key, " => ", node.of.value);
    case "TupleLiteral":
      if (node.elements.length === 0) return w.write("::Tuple.new");
      return printBraced(w, node.elements[0], () => printArguments(w, { args: node.elements }));
    case "NamedTupleLiteral":
      if (node.entries.length === 0) return w.write("::NamedTuple.new");
      return printBraced(w, undefined, () => w.join(node.entries, ", ", ({ key, value }) => w.write(labelText(key), ": ", value)));
    case "RangeLiteral":
      return w.join([node.from, node.to], node.exclusive ? "..." : "..", (end) => printOperand(w, end));
    case "ProcLiteral":
      w.write("->");
      printSignature(w, node.def);
      w.write(" do");
      return printGuardedBody(w, node.def.body);
    case "ProcPointer":
      w.write("->", node.global && "::", node.receiver, node.receiver && ".", node.name);
      return node.args.length > 0 ? printList(w, "(", node.args, ")") : undefined;
    case "MagicConstant":
    case "Var":
    case "InstanceVar":
    case "ClassVar":
      return w.write(node.name);
    case "ReadInstanceVar":
      printOperand(w, node.receiver);
      return w.write(".", node.name);
    case "Underscore":
      return w.write("_");
    case "Assign":
    case "OpAssign":
      w.write(node.target, node.kind === "Assign" ? " = " : ` ${node.op}= `);
      return printValue(w, node.value);
    case "MultiAssign":
      w.join(node.targets);
      return printList(w, " = ", node.values, "");
    case "TypeDeclaration":
      return w.write(node.target, " : ", node.declaredType, node.value && " = ", node.value);
    case "UninitializedVar":
      return w.write(node.target, " = uninitialized ", node.declaredType);
    case "NamedArgument":
      return w.write(labelText(node.name), ": ", node.value);
    case "Splat":
      return w.write("*", node.value);
    case "DoubleSplat":
      return w.write("**", node.value);
    case "Call":
      return printCall(w, node);
    case "Block":
      return printBlock(w, node);
    case "Unpack":
      return printList(w, "(", node.targets, ")");
    case "Yield":
      w.write(node.scope && "with ", node.scope, node.scope && " ", "yield");
      return node.args.length > 0 ? printList(w, "(", node.args, ")") : undefined;
    case "Expressions":
      return printExpressions(w, node);
    case "If":
    case "Unless":
      return printIf(w, node);
    case "While":
    case "Until":
      w.write(node.kind.toLowerCase(), " ", node.condition);
      return w.closed(node.body);
    case "And":
    case "Or":
      return printLogical(w, node);
    case "Not":
      if (node.value.kind === "ImplicitObj") return w.write(".!");
      w.write("!");
      return node.value.kind === "Not" ? w.write(node.value) : printOperand(w, node.value);
    case "When":
      printList(w, node.exhaustive ? "in " : "when ", node.conditions, "");
      return w.indented(node.body);
    case "Case":
    case "Select":
      w.write(node.kind.toLowerCase());
      if (node.kind === "Case" && node.subject) w.write(" ", node.subject);
      for (const when of node.whens) w.line(when);
      w.clause("else", node.else);
      return w.line("end");
    case "Return":
    case "Break":
    case "Next": {
      // A leading `if` or `while` would read as a suffix.
      const isStatement = node.value && ["If", "Unless", "While", "Until"].includes(node.value.kind) && !("ternary" in node.value);
      return w.write(node.kind.toLowerCase(), node.value && " ", isStatement && "(", node.value, isStatement && ")");
    }
    case "Rescue":
      w.write("rescue", node.name !== undefined && ` ${node.name}`, node.types && (node.name === undefined ? " " : " : "));
      w.join(node.types ?? [], " | ");
      return w.indented(node.body);
    case "ExceptionHandler":
      w.write("begin");
      return printHandler(w, node);
    case "IsA":
    case "Cast":
    case "NilableCast":
      printOperand(w, node.value);
      return node.kind === "IsA" && node.nilCheck ? w.write(".nil?") : w.write(`.${KEYWORDS[node.kind]}(`, node.target, ")");
    case "RespondsTo":
      printOperand(w, node.value);
      return w.write(`.responds_to?(${symbolText(node.name)})`);
    case "TypeOf":
      return printList(w, "typeof(", node.values, ")");
    case "PointerOf":
      return w.write("pointerof(", node.value, ")");
    case "SizeOf":
    case "InstanceSizeOf":
    case "AlignOf":
    case "InstanceAlignOf":
      return w.write(KEYWORDS[node.kind], "(", node.target, ")");
    case "OffsetOf":
      return w.write("offsetof(", node.target, ", ", node.member, ")");
    case "Path":
      return w.write(node.global && "::", node.names.join("::"));
    case "Generic":
      return printGeneric(w, node);
    case "Union":
      return w.join(node.types, " | ", (type) => printInnerType(w, type));
    case "ProcNotation":
      w.join(node.inputs, ", ", (type) => printInnerType(w, type));
      w.write(node.inputs.length > 0 && " ", "->", node.output && " ");
      return node.output && printInnerType(w, node.output);
    case "Metaclass":
      printOperand(w, node.instance);
      return w.write(".class");
    case "MacroId":
    case "TypeNode":
    case "MetaVar":
      return w.write(node.text);
    case "Self":
      return w.write("self");
    case "Out":
      return w.write("out ", node.value);
    case "LibDef":
    case "FunDef":
    case "Asm":
      return w.write(node.source.text.slice(node.start, node.end));
    default:
      return printDefinition(w, node);
  }
}
