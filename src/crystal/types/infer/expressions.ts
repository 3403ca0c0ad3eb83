/** Types one expression, by handing each kind of node to the file that knows it. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { resolveType } from "../declare/index.js";
import type { Expr } from "../ir.js";
import { typeYield } from "./blocks.js";
import { bool, classValue, nil, text } from "./build.js";
import { typeCall } from "./calls.js";
import { typeConditionValue } from "./conditions.js";
import { typeCase, typeHandler, typeIf, typeJump, typeWhile } from "./control-flow.js";
import { typeInstanceVar, typeReadInstanceVar } from "./fields.js";
import { refusedIfReached, typeOut } from "./foreign.js";
import type { Frame } from "./frame.js";
import { typeClassVar, typePath } from "./globals.js";
import { typeArray, typeHash, typeInterpolation, typeNumber, typeRange, typeRegex, typeTuple } from "./literals.js";
import { expandCall, expandInline } from "./macro-calls.js";
import { typeProcLiteral, typeProcPointer } from "./procs.js";
import { typeSequence } from "./sequences.js";
import { lowerMultiAssign, lowerOpAssign, lowerSelect } from "./sugar.js";
import { namedTuple } from "./tuples.js";
import { typeCast, typeOfOperands, typeOffsetOf, typePointerOf, typeSizeOf, typeTest } from "./type-queries.js";
import { typeAssign, typeDeclaration, typeUninitialized, typeVar } from "./variables.js";

const DECLARATIONS: Partial<Record<ast.Node["kind"], string>> = {
  Def: "declare def",
  Macro: "declare macro",
  ClassDef: "declare class",
  ModuleDef: "declare module",
  EnumDef: "declare enum",
  AnnotationDef: "declare annotation",
  Alias: "declare alias",
  LibDef: "declare lib",
  Include: "include",
  Extend: "extend",
  Require: "require",
};

/** What a node stands for, if it is macro code, a macro's call, or shorthand. */
export function expansionOf(frame: Frame, node: ast.Node): ast.Node | undefined {
  switch (node.kind) {
    case "Call":
      return expandCall(frame, node);
    case "MacroIf":
    case "MacroFor":
    case "MacroExpression":
    case "MacroVerbatim":
      return expandInline(frame, node);
    case "OpAssign":
      return lowerOpAssign(node);
    case "MultiAssign":
      return lowerMultiAssign(node);
    case "Select":
      return lowerSelect(node);
    default:
      return undefined;
  }
}

export function typeExpression(frame: Frame, node: ast.Node): Expr {
  frame.unit.countTyping(node);
  frame.inference.expressionDepth++;
  const expr = typeNode(frame, node);
  frame.inference.expressionDepth--;
  return expr;
}

function typeNode(frame: Frame, node: ast.Node): Expr {
  const { program } = frame;
  switch (node.kind) {
    case "Call":
      return typeCall(frame, node);
    case "Var":
      return typeVar(frame, node);
    case "InstanceVar":
      return typeInstanceVar(frame, node);
    case "NumberLiteral":
      return typeNumber(frame, node);
    case "Expressions":
      return typeSequence(frame, node.items);
    case "Assign":
      return typeAssign(frame, node);
    case "If":
    case "Unless":
      return typeIf(frame, node);
    case "Path":
      return typePath(frame, node);
    case "Nop":
    case "NilLiteral":
    case "Annotation":
      return nil(program);
    case "BoolLiteral":
      return bool(program, node.value);
    case "CharLiteral":
      return { op: "number", type: program.char, value: node.value };
    case "StringLiteral":
      return text(program, node.value);
    case "SymbolLiteral":
      return { op: "symbol", type: program.symbol, value: node.value };
    case "StringInterpolation":
      return typeInterpolation(frame, node);
    case "RegexLiteral":
      return typeRegex(frame, node);
    case "ArrayLiteral":
      return typeArray(frame, node);
    case "HashLiteral":
      return typeHash(frame, node);
    case "TupleLiteral":
      return typeTuple(frame, node);
    case "NamedTupleLiteral":
      return namedTuple(
        program,
        node.entries.map(({ key }) => key),
        node.entries.map(({ value }) => typeExpression(frame, value)),
      );
    case "RangeLiteral":
      return typeRange(frame, node);
    case "ProcLiteral":
      return typeProcLiteral(frame, node);
    case "ProcPointer":
      return typeProcPointer(frame, node);
    case "ClassVar":
      return typeClassVar(frame, node);
    case "ReadInstanceVar":
      return typeReadInstanceVar(frame, node);
    case "TypeDeclaration":
      return typeDeclaration(frame, node);
    case "UninitializedVar":
      return typeUninitialized(frame, node);
    case "Yield":
      return typeYield(frame, node);
    case "While":
    case "Until":
      return typeWhile(frame, node);
    case "And":
    case "Or":
    case "Not":
      return typeConditionValue(frame, node);
    case "Case":
      return typeCase(frame, node);
    case "Return":
    case "Break":
    case "Next":
      return typeJump(frame, node);
    case "ExceptionHandler":
      return typeHandler(frame, node);
    case "IsA":
    case "RespondsTo":
      return typeTest(frame, node).expr;
    case "Cast":
    case "NilableCast":
      return typeCast(frame, node);
    case "TypeOf":
      return classValue(typeOfOperands(frame, node));
    case "PointerOf":
      return typePointerOf(frame, node);
    case "SizeOf":
    case "InstanceSizeOf":
    case "AlignOf":
    case "InstanceAlignOf":
      return typeSizeOf(frame, node);
    case "OffsetOf":
      return typeOffsetOf(frame, node);
    case "Generic":
    case "Union":
    case "ProcNotation":
    case "Metaclass":
    case "Self":
      return classValue(resolveType(node, frame.scope));
    case "VisibilityModifier":
      return typeExpression(frame, node.value);
    case "Out":
      return typeOut(frame, node);
    case "Asm":
      return refusedIfReached(frame, node, "'asm'", program.nil);
    case "Underscore":
      return fail(node, "can't read from _");
    default: {
      const expansion = expansionOf(frame, node);
      if (expansion) return typeExpression(frame, expansion);
      const action = DECLARATIONS[node.kind];
      return fail(node, action ? `can't ${action} dynamically` : `unexpected ${node.source.text.slice(node.start, node.end)} here`);
    }
  }
}
