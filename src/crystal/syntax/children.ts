/** The nodes directly below a node, in the order that they are written. */
import type * as ast from "./ast.js";

type ChildField = ast.Node | readonly ast.Node[] | undefined;

function slotsOf(node: ast.Node): ChildField[] {
  switch (node.kind) {
    case "StringInterpolation":
      return [node.parts];
    case "ArrayLiteral":
      return [node.name, node.elements, node.of];
    case "HashLiteral":
      return [node.name, node.entries.flatMap(({ key, value }) => [key, value]), node.of?.key, node.of?.value];
    case "TupleLiteral":
      return [node.elements];
    case "NamedTupleLiteral":
      return node.entries.map(({ value }) => value);
    case "RangeLiteral":
      return [node.from, node.to];
    case "ProcLiteral":
      return [node.def];
    case "ProcPointer":
      return [node.receiver, node.args];
    case "ReadInstanceVar":
      return [node.receiver];
    case "Assign":
    case "OpAssign":
      return [node.target, node.value];
    case "MultiAssign":
      return [node.targets, node.values];
    case "TypeDeclaration":
      return [node.target, node.declaredType, node.value];
    case "UninitializedVar":
      return [node.target, node.declaredType];
    case "Call":
      return [node.receiver, node.args, node.namedArgs, node.blockArg, node.block];
    case "Block":
      return [node.params, node.unpacks && Object.values(node.unpacks), node.body];
    case "Unpack":
      return [node.targets];
    case "Yield":
      return [node.scope, node.args];
    case "Expressions":
      return [node.items];
    case "If":
    case "Unless":
    case "MacroIf":
      return [node.condition, node.then, node.else];
    case "While":
    case "Until":
      return [node.condition, node.body];
    case "And":
    case "Or":
      return [node.left, node.right];
    case "When":
      return [node.conditions, node.body];
    case "Case":
      return [node.subject, node.whens, node.else];
    case "Select":
      return [node.whens, node.else];
    case "Rescue":
      return [node.types, node.body];
    case "ExceptionHandler":
      return [node.body, node.rescues, node.else, node.ensure];
    case "IsA":
    case "Cast":
    case "NilableCast":
      return [node.value, node.target];
    case "TypeOf":
      return [node.values];
    case "SizeOf":
    case "InstanceSizeOf":
    case "AlignOf":
    case "InstanceAlignOf":
      return [node.target];
    case "OffsetOf":
      return [node.target, node.member];
    case "Generic":
      return [node.name, node.args, node.namedArgs];
    case "Union":
      return [node.types];
    case "ProcNotation":
      return [node.inputs, node.output];
    case "Metaclass":
      return [node.instance];
    case "Arg":
      return [node.annotations, node.restriction, node.defaultValue];
    case "Def":
      return [node.receiver, node.params, node.doubleSplat, node.blockParam, node.returnType, node.body];
    case "Macro":
      return [node.params, node.doubleSplat, node.blockParam, node.body];
    case "ClassDef":
      return [node.name, node.superclass, node.body];
    case "ModuleDef":
      return [node.name, node.body];
    case "EnumDef":
      return [node.name, node.baseType, node.members];
    case "Annotation":
      return [node.path, node.args, node.namedArgs];
    case "Alias":
      return [node.name, node.value];
    case "AnnotationDef":
    case "Include":
    case "Extend":
      return [node.name];
    case "MacroFor":
      return [node.vars, node.iterable, node.body];
    case "MacroVar":
      return [node.keys];
    case "MacroVerbatim":
      return [node.body];
    case "RegexLiteral":
    case "NamedArgument":
    case "Splat":
    case "DoubleSplat":
    case "Not":
    case "Return":
    case "Break":
    case "Next":
    case "RespondsTo":
    case "PointerOf":
    case "VisibilityModifier":
    case "MacroExpression":
      return [node.value];
    default:
      return [];
  }
}

export function childrenOf(node: ast.Node): ast.Node[] {
  const children: ast.Node[] = [];
  for (const slot of slotsOf(node)) {
    if (slot === undefined) continue;
    if ("kind" in slot) children.push(slot);
    else for (const child of slot) children.push(child);
  }
  return children;
}
