/** Checks that an `initialize` sets its variables on every path, and before anything reads them. */
import { fail } from "../../../../source/diagnostic.js";
import type { Span } from "../../../../source/source.js";
import type * as ast from "../../../syntax/ast.js";
import { childrenOf } from "../../../syntax/index.js";
import { isMacroCode, someNode } from "../assignments.js";
import { DELEGATING_CALLS, assignedBy, isSelf, selfUsedEarly, factsOf } from "../initializers.js";
import { firstOwner } from "../instance-variables.js";
import { findMacro } from "../macros.js";
import { isUserCode, programRecord } from "../records.js";
import { selfTypeOf } from "../type-expressions.js";
import { methodsByShape } from "../overloads.js";
import type { InstanceVariable, Method } from "../../model/members.js";
import type { Program } from "../../model/program.js";
import type { DeclaredType } from "../../model/types.js";

const usedEarly = (name: string): string =>
  `Instance variable '${name}' was used before it was initialized in one of the 'initialize' methods, rendering it nilable`;

/** The variables that may still be unset at some point of a method. None are where the code cannot be reached. */
type Unset = ReadonlySet<string>;
const NONE: Unset = new Set();
const NEVER_RETURN = new Set(["raise", "abort", "exit"]);

/** Follows the paths through one `initialize`. It knows no types, so where they would decide, it lets the method pass. */
export class PathChecker {
  private readonly assignedInBlock = new Set<string>();
  /** A block may be captured and run much later, so what it reads is not held against it. */
  private blockDepth = 0;

  constructor(
    private readonly type: DeclaredType,
    private readonly method: Method,
    private readonly variables: InstanceVariable[],
  ) {}

  check(): void {
    const { def } = this.method;
    const { assigned, delegates } = factsOf(this.method);
    const names = this.variables.map(({ name }) => name).filter((name) => assigned.has(name) || delegates.has("super"));
    this.leave(this.visit(def.body, new Set(names)));
  }

  private nilable(name: string, span: Span | undefined, reason: string): never {
    const variable = this.variables.find((each) => each.name === name)!;
    fail(
      span ?? variable.span,
      `instance variable '${name}' of ${firstOwner(this.type, name)} must be ${variable.type}, not Nil\n\n${reason}`,
    );
  }

  private leave(unset: Unset, span?: Span): Unset {
    const name = [...unset].find((each) => factsOf(this.method).assigned.has(each));
    if (!name) return NONE;
    const reason = this.assignedInBlock.has(name) ? usedEarly(name) : `Some paths through 'initialize' do not assign ${name}.`;
    return this.nilable(name, span, reason);
  }

  private visit(node: ast.Node, unset: Unset): Unset {
    if (unset.size === 0 || isMacroCode(node)) return NONE;
    switch (node.kind) {
      case "TypeOf":
      case "OffsetOf":
      case "PointerOf":
        return unset;
      case "InstanceVar":
        return unset.has(node.name) && this.blockDepth === 0 ? this.nilable(node.name, node, usedEarly(node.name)) : unset;
      case "Assign":
      case "MultiAssign":
      case "Out":
      case "UninitializedVar": {
        const after = this.sequence(node.kind === "Assign" ? [node.value] : node.kind === "MultiAssign" ? node.values : [], unset);
        const assigned = assignedBy(node);
        return new Set([...after].filter((name) => !assigned.includes(name)));
      }
      case "If":
      case "Unless": {
        const after = this.visit(node.condition, unset);
        const mayBeCertain = node.else.kind === "Nop" && someNode(node.condition, ({ kind }) => kind === "IsA" || kind === "RespondsTo");
        return this.branches(mayBeCertain ? [node.then] : [node.then, node.else], after);
      }
      case "Case": {
        const after = node.subject ? this.visit(node.subject, unset) : unset;
        const mayBeCertain =
          node.exhaustive || node.whens.every(({ conditions }) => conditions.every(({ kind }) => kind === "Path" || kind === "Generic"));
        const taken = this.branches([...node.whens.map(({ body }) => body), ...(node.else ? [node.else] : [])], after);
        return node.else || mayBeCertain ? taken : after;
      }
      case "And":
      case "Or":
        return this.maybe(node.right, this.visit(node.left, unset));
      case "While":
      case "Until":
        return node.condition.kind === "BoolLiteral"
          ? this.visit(node.body, unset)
          : this.maybe(node.body, this.visit(node.condition, unset));
      case "Block":
      case "ProcLiteral": {
        this.blockDepth++;
        const after = this.visit(node.kind === "Block" ? node.body : node.def.body, unset);
        this.blockDepth--;
        for (const name of unset) if (!after.has(name)) this.assignedInBlock.add(name);
        return unset;
      }
      case "ExceptionHandler": {
        const ends = [
          this.sequence([node.body, ...(node.else ? [node.else] : [])], unset),
          this.branches(
            node.rescues.map(({ body }) => body),
            unset,
          ),
        ];
        const after = new Set(ends.flatMap((end) => [...end]));
        return node.ensure ? this.visit(node.ensure, after) : after;
      }
      case "Return":
        return this.blockDepth > 0 ? NONE : this.leave(this.sequence(childrenOf(node), unset), node);
      case "Break":
      case "Next":
      case "Select":
        return NONE;
      case "Call":
        return this.call(node, unset);
      default:
        return this.sequence(childrenOf(node), unset);
    }
  }

  private sequence(nodes: ast.Node[], unset: Unset): Unset {
    return nodes.reduce((before, node) => this.visit(node, before), unset);
  }

  private branches(nodes: ast.Node[], unset: Unset): Unset {
    return new Set(nodes.flatMap((node) => [...this.visit(node, unset)]));
  }

  private maybe(node: ast.Node, unset: Unset): Unset {
    this.visit(node, unset);
    return unset;
  }

  private call(call: ast.Call, before: Unset): Unset {
    const onSelf = !call.receiver || isSelf(call.receiver);
    if (onSelf && findMacro(call, this.type)) return NONE;
    const unset = this.sequence(childrenOf(call), before);
    if (onSelf && DELEGATING_CALLS.has(call.name)) return NONE;
    if (onSelf && unset.size > 0 && this.blockDepth === 0) this.checkCallees(call, unset, new Set());
    return this.neverReturns(call, new Set()) ? NONE : unset;
  }

  private calleesOf(call: ast.Call): Method[] {
    if (call.receiver && !isSelf(call.receiver)) return [];
    return call.global ? [] : methodsByShape(call, selfTypeOf(this.type)).filter(({ def }) => isUserCode(def));
  }

  /** The methods that run on the half-built object must not read what is unset, nor hand the object out. */
  private checkCallees(call: ast.Call, unset: Unset, seen: Set<Method>): void {
    for (const callee of this.calleesOf(call)) {
      if (seen.has(callee)) continue;
      seen.add(callee);
      const { body } = callee.def;
      const stillUnset = new Set([...unset].filter((name) => !someNode(body, (node) => assignedBy(node).includes(name))));
      const inspect = (node: ast.Node): void => {
        if (["TypeOf", "Block", "ProcLiteral"].includes(node.kind) || isMacroCode(node) || stillUnset.size === 0) return;
        if (node.kind === "InstanceVar" && stillUnset.has(node.name)) this.nilable(node.name, node, usedEarly(node.name));
        if (node.kind === "Call") {
          const [name] = stillUnset;
          if (node.args.some(isSelf)) this.nilable(name, node, selfUsedEarly(name));
          this.checkCallees(node, stillUnset, seen);
        }
        childrenOf(node).forEach(inspect);
      };
      inspect(body);
    }
  }

  /** Goes by name, since the receiver's type is unknown: any user method so named that may end by raising counts. */
  private neverReturns(call: ast.Call, seen: Set<string>): boolean {
    if (NEVER_RETURN.has(call.name) || call.name.startsWith("raise_")) return true;
    if (seen.has(call.name)) return false;
    seen.add(call.name);
    return userDefsNamed(this.type.program, call.name).some(({ returnType, body }) => {
      const last = body.kind === "Expressions" ? body.items.at(-1) : body;
      return (
        (returnType?.kind === "Path" && returnType.names[0] === "NoReturn") || (last?.kind === "Call" && this.neverReturns(last, seen))
      );
    });
  }
}

function userDefsNamed(program: Program, name: string): ast.Def[] {
  const { userTypes, fileScopes } = programRecord(program);
  const owners = [program.top, ...fileScopes.values(), ...userTypes];
  const methods = owners.flatMap((owner) => [...(owner.methods.get(name) ?? []), ...(owner.classMethods.get(name) ?? [])]);
  return methods.map(({ def }) => def).filter(isUserCode);
}
