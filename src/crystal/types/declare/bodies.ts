/** Walks the statements of a file or of a type's body: declares what is a declaration, expands macros, and keeps the rest to run. */
import { fail } from "../../../source/diagnostic.js";
import type { MacroContext } from "../model/macro-expander.js";
import { spanOf } from "../../../source/source.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { childrenOf } from "../../syntax/index.js";
import { typeArgument } from "../model/generics.js";
import { superclassOf } from "../model/hierarchy.js";
import type { AnnotationUse, Body, MacroMethod } from "../model/members.js";
import { isNominal } from "../model/types.js";
import type { DeclaredType, NominalType } from "../model/types.js";
import { isBuiltin, resolveAnnotation } from "./annotations.js";
import { declareLib } from "./foreign.js";
import { EnumDefinition } from "./enums.js";
import { deferRequire, requireFiles } from "./files.js";
import { declareFun, fieldDefinition, structPreamble } from "./foreign.js";
import { declareMacro, findMacro } from "./macros.js";
import { declareIndexedMethods, declareMethod } from "./methods.js";
import { lookupPath } from "./names.js";
import { countDeclaration } from "./count.js";
import { isTopLevel, isUserCode, programRecord, typeRecord } from "./records.js";
import type { HookName, VariableStatement } from "./records.js";
import { declareAlias, declareAnnotation, declareClass, declareConstant, declareModule, mixIn } from "./type-definitions.js";
import { scopeOf } from "./type-expressions.js";

const TAKES_VISIBILITY = new Set(["Def", "LibDef", "Macro", "ClassDef", "ModuleDef", "EnumDef", "AnnotationDef", "Alias", "Call"]);

export class BodyDeclarer {
  readonly body: Body;
  /** Annotations that wait for the next declaration, which may come out of a macro. */
  private annotations: AnnotationUse[] = [];
  /** A macro's output is parsed knowing the local variables. They are gathered only when a macro needs them. */
  private readonly locals: Set<string>;
  private stepsSearchedForLocals = 0;
  private inMethodAdded = false;

  constructor(
    private readonly type: DeclaredType,
    private readonly enumDefinition?: EnumDefinition,
    locals: string[] = [],
    private readonly outer?: BodyDeclarer,
  ) {
    this.locals = outer?.locals ?? new Set(locals);
    this.body = { kind: "body", scope: type, steps: [], sharesLocals: outer !== undefined };
  }

  /** A file's value is that of its last statement, or nil if it ends with a declaration. */
  declareFile(tree: ast.Node): void {
    const { steps } = this.body;
    const items = tree.kind === "Expressions" ? tree.items : [tree];
    let before = 0;
    for (const item of items) {
      before = steps.length;
      this.declare(item);
    }
    const endsWithValue = steps.length > before && steps[steps.length - 1].kind === "statement";
    if (steps.length > 0 && !endsWithValue && !tree.source.library) {
      steps.push({ kind: "statement", node: { ...spanOf(tree), kind: "NilLiteral" } });
    }
  }

  declare(node: ast.Node, visibility: ast.Visibility = "public"): void {
    const { type } = this;
    countDeclaration(type.program, node);
    switch (node.kind) {
      case "Nop":
        return;
      case "Expressions":
        return node.items.forEach((item) => this.declare(item, visibility));
      case "Annotation":
        return void this.annotations.push(resolveAnnotation(node, type));
      case "VisibilityModifier":
        return this.declareWithVisibility(node);
      case "Def":
        return this.declareDef(node, visibility);
      case "MethodIndex":
        return declareIndexedMethods(node, type);
      case "Macro":
        return declareMacro(node, type, visibility, this.takeAnnotations());
      case "ClassDef":
        return this.declareClass(node, visibility);
      case "ModuleDef":
        return this.enter(declareModule(node, type, visibility), (inner) => inner.declare(node.body));
      case "EnumDef":
        return this.declareEnum(node, visibility);
      case "LibDef":
        return this.declareLib(node, visibility);
      case "FunDef":
        this.takeAnnotations();
        return declareFun(node, type);
      case "AnnotationDef":
        return void declareAnnotation(node, type, visibility).annotations.push(...this.takeAnnotations());
      case "Alias":
        this.takeAnnotations();
        return declareAlias(node, type, visibility);
      case "Include":
      case "Extend":
        return this.runHooks(node.kind === "Include" ? "included" : "extended", mixIn(node, type), node);
      case "Require":
        return this.require(node);
      case "Assign":
      case "TypeDeclaration":
      case "UninitializedVar":
        if (node.kind === "TypeDeclaration" && node.target.kind === "Var" && type.foreign && type.foreign !== "lib")
          return this.declare(fieldDefinition(node, type.foreign));
        return this.declareVariable(node, visibility);
      case "Call":
        return this.declareCall(node, visibility);
      case "MacroExpression":
      case "MacroIf":
      case "MacroFor":
      case "MacroVerbatim":
        return this.declare(type.program.macros.expandInline(node, this.macroContext()), visibility);
      default:
        if (node.kind === "Arg" && this.enumDefinition) this.enumDefinition.addMember(node);
        else this.body.steps.push({ kind: "statement", node });
        this.takeAnnotations();
    }
  }

  /** Expands a hook in this body. The hook of a generic `parent` sees that parent's type arguments. */
  runHook(hook: MacroMethod, cause: Span, args: ast.Node[] = [], parent?: NominalType): void {
    const call: ast.Call = { ...spanOf(cause), kind: "Call", name: hook.macro.name, nameStart: cause.start, args };
    const context = this.macroContext();
    if (parent?.kind === "instance") {
      context.scope.freeVars = new Map(parent.declaration.typeParams!.map(({ name }) => [name, typeArgument(parent, name)!]));
    }
    this.declare(context.program.macros.expandCall(hook, call, context));
  }

  private runHooks(name: HookName, holder: NominalType, cause: Span, args?: ast.Node[]): void {
    const hooks = programRecord(holder.program).types.get(holder.declaration)?.hooks;
    if (hooks?.length) for (const hook of [...hooks]) if (hook.name === name) this.runHook(hook.macro, cause, args, holder);
  }

  private takeAnnotations(): AnnotationUse[] {
    return this.annotations.splice(0);
  }

  private declareWithVisibility({ value, visibility }: ast.VisibilityModifier): void {
    const isConstant = value.kind === "Assign" && value.target.kind === "Path";
    if (!isConstant && !TAKES_VISIBILITY.has(value.kind)) fail(value, "can't apply visibility modifier");
    this.declare(value, visibility);
  }

  private declareDef(def: ast.Def, visibility: ast.Visibility): void {
    const { owner } = declareMethod(def, this.type, visibility, this.takeAnnotations());
    if (this.inMethodAdded || owner !== this.type) return;
    this.inMethodAdded = true;
    this.runHooks("method_added", this.type, def, [def]);
    this.inMethodAdded = false;
  }

  private enter(type: DeclaredType, fill: (inner: BodyDeclarer) => void, enumDefinition?: EnumDefinition): void {
    type.annotations.push(...this.takeAnnotations());
    const inner = new BodyDeclarer(type, enumDefinition, [], this);
    fill(inner);
    if (inner.body.steps.length > 0) this.body.steps.push(inner.body);
  }

  private declareClass(node: ast.ClassDef, visibility: ast.Visibility): void {
    const { type, isNew } = declareClass(node, this.type, visibility);
    this.enter(type, (inner) => {
      for (let above = isNew ? superclassOf(type) : undefined; above; above = superclassOf(above)) {
        inner.runHooks("inherited", above, node.superclass ?? node.name);
      }
      inner.declare(node.body);
    });
  }

  private declareLib(node: ast.LibDef, visibility: ast.Visibility): void {
    this.enter(declareLib(node, this.type, visibility), (inner) => {
      if (node.form !== "lib") inner.declare(structPreamble(node));
      inner.declare(node.body);
    });
  }

  private declareEnum(node: ast.EnumDef, visibility: ast.Visibility): void {
    const definition = new EnumDefinition(
      node,
      this.type,
      visibility,
      this.annotations.some((use) => isBuiltin(use, "Flags")),
    );
    this.enter(definition.type, (inner) => node.members.forEach((member) => inner.declare(member)), definition);
    definition.finish();
  }

  private require(node: ast.Require): void {
    const { program } = this.type;
    if (!isTopLevel(this.type)) fail(node, "can't require inside type declarations");
    this.takeAnnotations();
    if (node.autoloads) deferRequire(program, node, node.autoloads);
    else this.body.steps.push(...requireFiles(program, node));
  }

  /** The library's constants and class variables get no step: they are set when first read. */
  private declareVariable(node: ast.Assign | ast.TypeDeclaration | ast.UninitializedVar, visibility: ast.Visibility): void {
    const { type, body } = this;
    const { target } = node;
    const annotations = this.takeAnnotations();
    if (target.kind === "Path" && node.kind === "Assign") {
      const constant = declareConstant(node, target, type, visibility);
      if (isUserCode(node)) body.steps.push({ kind: "initializeConstant", constant });
      return;
    }
    if (target.kind !== "InstanceVar" && target.kind !== "ClassVar") return void body.steps.push({ kind: "statement", node });
    if (isTopLevel(type)) fail(target, `can't use ${target.kind === "ClassVar" ? "class" : "instance"} variables at the top level`);
    if (target.kind === "ClassVar" && annotations.some((use) => !isBuiltin(use, "ThreadLocal"))) {
      fail(annotations[0].node, "class variables can only be annotated with ThreadLocal");
    }
    const statement: VariableStatement = {
      name: target.name,
      declaredType: node.kind === "Assign" ? undefined : node.declaredType,
      value: node.kind === "UninitializedVar" ? uninitializedValue(node) : node.value,
      annotations,
      span: spanOf(target),
    };
    const record = typeRecord(type);
    type.program.onChange(type);
    record.variables.push(statement);
    record.code.push(statement);
    if (target.kind === "ClassVar" && statement.value && isUserCode(node)) {
      body.steps.push({ kind: "initializeClassVariable", owner: type, name: target.name });
    }
  }

  private declareCall(call: ast.Call, visibility: ast.Visibility): void {
    const { type } = this;
    const record = programRecord(type.program);
    const owner = record.macroNames.has(call.name) ? this.macroOwner(call) : undefined;
    const macro = owner && findMacro(call, owner.metaclass);
    if (macro) {
      const context = type.foreign ? { ...this.macroContext(), mode: undefined } : this.macroContext();
      const expansion = type.program.macros.expandCall(macro, call, context, owner);
      if (call.doc !== undefined) passDocOn(call.doc, expansion);
      return this.declare(expansion, visibility);
    }
    this.takeAnnotations();
    if (!call.receiver) record.plainCalls.push({ call, scope: type });
    this.body.steps.push({ kind: "statement", node: call });
  }

  private macroOwner({ receiver }: ast.Call): NominalType | undefined {
    if (!receiver) return this.type;
    const named = receiver.kind === "Path" ? lookupPath(receiver, scopeOf(this.type)) : undefined;
    return named && named.kind !== "constant" && isNominal(named) ? named : undefined;
  }

  private gatherLocals(): void {
    this.outer?.gatherLocals();
    for (const step of this.body.steps.slice(this.stepsSearchedForLocals)) if (step.kind === "statement") addLocals(step.node, this.locals);
    this.stepsSearchedForLocals = this.body.steps.length;
  }

  private macroContext(): MacroContext {
    const { type } = this;
    this.gatherLocals();
    return { program: type.program, type, scope: scopeOf(type), locals: this.locals, mode: this.enumDefinition ? "enum" : type.foreign };
  }
}

/** The comment above a macro's call, such as `getter`, is about what the macro defines. */
function passDocOn(doc: string, node: ast.Node): void {
  if (node.kind === "Expressions") for (const item of node.items) passDocOn(doc, item);
  else if (node.kind === "Def" || node.kind === "Call" || node.kind === "ClassDef" || node.kind === "ModuleDef") node.doc ??= doc;
}

/** The parser makes a Var only of a name that is a local, so each one outside a block is a local of the body. */
function addLocals(node: ast.Node, locals: Set<string>): void {
  if (node.kind === "Var" && node.name !== "self") locals.add(node.name);
  if (node.kind === "Block" || node.kind === "ProcLiteral" || node.kind.startsWith("Macro")) return;
  for (const child of childrenOf(node)) addLocals(child, locals);
}

/** An expression whose value is that of `uninitialized T`, which Crystal only allows as an assignment. */
function uninitializedValue(node: ast.UninitializedVar): ast.Node {
  const target: ast.Var = { ...spanOf(node), kind: "Var", name: "%uninitialized" };
  return { ...spanOf(node), kind: "Expressions", items: [{ ...node, target }, target] };
}
