/** Rewrites syntax into simpler syntax. Temporaries are named with a "%", which no program can write. */
import { fail } from "../../../source/diagnostic.js";
import { spanOf } from "../../../source/source.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";

type Node = ast.Node;

const variable = (span: Span, name: string): ast.Var => ({ kind: "Var", ...spanOf(span), name });
const assign = (target: Node, value: Node, span: Span = target): Node => ({ kind: "Assign", ...spanOf(span), target, value });
const number = (span: Span, value: number): Node => ({ kind: "NumberLiteral", ...spanOf(span), value: String(value), numberKind: "i32" });
const path = (span: Span, ...names: string[]): ast.Path => ({ kind: "Path", ...spanOf(span), names, global: true });
const all = (span: Span, items: Node[]): Node => ({ kind: "Expressions", ...spanOf(span), items });
const branch = (span: Span, condition: Node, then: Node, otherwise: Node): Node => ({
  kind: "If",
  ...spanOf(span),
  condition,
  then,
  else: otherwise,
});

function call(span: Span, receiver: Node | undefined, name: string, ...args: Node[]): ast.Call {
  return { kind: "Call", ...spanOf(span), receiver, name, nameStart: span.start, args };
}

function raise(span: Span, className: string, message: string): Node {
  return {
    ...call(span, undefined, "raise", call(span, path(span, className), "new", { kind: "StringLiteral", ...spanOf(span), value: message })),
    global: true,
  };
}

/** These stay in place, where they can be autocast. */
const isLiteral = ({ kind }: Node): boolean => kind === "NumberLiteral" || kind === "SymbolLiteral" || kind === "StringLiteral";

let temporaryCount = 0;

/** A variable that holds the value, whose assignment is added to `setup`. */
function held(value: Node, setup: Node[]): ast.Var {
  const temporary = variable(value, `%t${temporaryCount++}`);
  setup.push(assign(temporary, value));
  return temporary;
}

/** Each node is rewritten once, so that its temporaries keep their names when it is typed again. */
function once<From extends Node, To>(rewrite: (node: From) => To): (node: From) => To {
  const done = new WeakMap<From, To>();
  return (node) => done.get(node) ?? done.set(node, rewrite(node)).get(node)!;
}

function store(target: Node, value: Node, span: Span): Node {
  if (target.kind !== "Call") return assign(target, value, span);
  return { ...target, name: `${target.name}=`, args: [...target.args, value] };
}

export const lowerOpAssign = once((node: ast.OpAssign): Node => {
  const { op, value } = node;
  const setup: Node[] = [];
  const stable = (each: Node): Node => (isLiteral(each) || /^(Var|Path|InstanceVar|ClassVar)$/.test(each.kind) ? each : held(each, setup));
  const written = node.target;
  const target =
    written.kind === "Call"
      ? { ...written, receiver: written.receiver && stable(written.receiver), args: written.args.map(stable) }
      : written;
  if (op !== "||" && op !== "&&") return all(node, [...setup, store(target, call(node, target, op, value), node)]);
  const left = target.kind === "Call" && target.name === "[]" ? { ...target, name: "[]?" } : target;
  return all(node, [...setup, { kind: op === "||" ? "Or" : "And", ...spanOf(node), left, right: store(target, value, node) }]);
});

/** Assigns the elements of one indexable value. */
function destructure(span: Span, targets: Node[], whole: ast.Var): Node[] {
  const splatAt = targets.findIndex(({ kind }) => kind === "Splat");
  const after = targets.length - splatAt - 1;
  const steps = targets.flatMap((target, index): Node[] => {
    if (target.kind !== "Splat")
      return [
        store(target, call(target, whole, "[]", number(target, splatAt >= 0 && index > splatAt ? index - targets.length : index)), target),
      ];
    if (target.value.kind === "Underscore") return [];
    const range: Node = {
      kind: "RangeLiteral",
      ...spanOf(target),
      from: number(target, index),
      to: number(target, -after - 1),
      exclusive: false,
    };
    return [store(target.value, call(target, whole, "[]", range), target)];
  });
  if (splatAt <= 0 || after === 0) return steps;
  const tooFew = call(span, call(span, whole, "size"), "<", number(span, targets.length - 1));
  return [
    branch(span, tooFew, raise(span, "IndexError", "Multiple assignment count mismatch"), { kind: "Nop", ...spanOf(span) }),
    ...steps,
  ];
}

export const lowerMultiAssign = once((node: ast.MultiAssign): Node => {
  const { targets } = node;
  const setup: Node[] = [];
  if (node.values.length === 1) {
    const whole = held(node.values[0], setup);
    return all(node, [...setup, ...destructure(node, targets, whole)]);
  }
  const values = node.values.map((value) => (isLiteral(value) ? value : held(value, setup)));
  const splatAt = targets.findIndex(({ kind }) => kind === "Splat");
  const extra = values.length - targets.length;
  if (splatAt < 0 ? extra !== 0 : extra < -1) fail(node, "Multiple assignment count mismatch");
  return all(node, [
    ...setup,
    ...targets.map((target, index) => {
      if (target.kind !== "Splat") return store(target, values[splatAt >= 0 && index > splatAt ? index + extra : index], target);
      return store(target.value, { kind: "TupleLiteral", ...spanOf(target), elements: values.slice(index, index + extra + 1) }, target);
    }),
  ]);
});

/** The assignments for `(a, (b, c))` among a block's parameters. `declare` makes each name local to the block. */
export function lowerUnpack(unpack: ast.Unpack, source: string, declare: (target: ast.Var) => void): Node[] {
  const nested: Node[] = [];
  const targets = unpack.targets.map((target): Node => {
    const named = target.kind === "Unpack" ? variable(target, `%unpack${target.start}`) : target.kind === "Splat" ? target.value : target;
    if (named.kind === "Var") declare(named);
    if (target.kind !== "Unpack") return target;
    nested.push(...lowerUnpack(target, (named as ast.Var).name, declare));
    return named;
  });
  return [...destructure(unpack, targets, variable(unpack, source)), ...nested];
}

function withSubject(node: Node, subject: Node): Node | undefined {
  if (node.kind === "ImplicitObj") return subject;
  const inner =
    node.kind === "Call" ? node.receiver : /^(IsA|RespondsTo|Cast|NilableCast|Not)$/.test(node.kind) ? (node as ast.IsA).value : undefined;
  const replaced = inner && withSubject(inner, subject);
  return replaced && (node.kind === "Call" ? { ...node, receiver: replaced } : { ...(node as ast.IsA), value: replaced });
}

function whenTest(pattern: Node, subject: Node): Node {
  const isA = (target: Node): Node => ({ kind: "IsA", ...spanOf(pattern), value: subject, target });
  if (pattern.kind === "NilLiteral") return isA(path(pattern, "Nil"));
  if (pattern.kind === "Underscore") return { kind: "BoolLiteral", ...spanOf(pattern), value: true };
  if (pattern.kind === "Path" || pattern.kind === "Generic" || pattern.kind === "Metaclass") return isA(pattern);
  if (pattern.kind === "Call" && pattern.name === "class" && (pattern.receiver?.kind === "Path" || pattern.receiver?.kind === "Generic")) {
    return isA({ kind: "Metaclass", ...spanOf(pattern), instance: pattern.receiver });
  }
  return withSubject(pattern, subject) ?? call(pattern, pattern, "===", subject);
}

const LONGEST_LEANING_CHAIN = 16;

/** Both operators are associative, so a long run of either can be a shallow tree. */
function joined(kind: "And" | "Or", tests: Node[]): Node {
  const halves = (middle: number): Node[] => [joined(kind, tests.slice(0, middle)), joined(kind, tests.slice(middle))];
  const operands = tests.length > LONGEST_LEANING_CHAIN ? halves(tests.length >> 1) : tests;
  return operands.reduce((left, right) => ({ kind, ...spanOf(left), left, right }));
}

const rejoined = once((node: ast.And | ast.Or) => joined(node.kind, operandsOf(node)) as ast.And | ast.Or);

function operandsOf(node: ast.And | ast.Or): Node[] {
  const operands: Node[] = [];
  let left: Node = node;
  for (; left.kind === node.kind; left = left.left) operands.push(left.right);
  return [left, ...operands.reverse()];
}

/** A long `a || b || c ...` as a shallow tree, and any other as it is. */
export function balanced(node: ast.And | ast.Or): ast.And | ast.Or {
  return node.left.kind === node.kind && operandsOf(node).length > 2 * LONGEST_LEANING_CHAIN ? rejoined(node) : node;
}

/** `setup` evaluates the subjects, and `tests` is a chain of ifs on them. */
export const lowerCase = once((node: ast.Case): { setup: Node[]; subjects: Node[]; tests: Node } => {
  const setup: Node[] = [];
  const hold = (value: Node): Node => {
    if (value.kind === "Var") return value;
    if (value.kind === "Expressions" && value.items.length === 1) return hold(value.items[0]);
    if (value.kind !== "Assign" || value.target.kind !== "Var") return held(value, setup);
    setup.push(value);
    return value.target;
  };
  const { subject } = node;
  const spread = subject?.kind === "TupleLiteral" && !subject.elements.some(({ kind }) => kind === "Splat");
  const subjects = !subject ? [] : spread ? subject.elements.map(hold) : [hold(subject)];
  const test = (pattern: Node): Node => {
    if (!subject) return pattern;
    if (!spread) return whenTest(pattern, subjects[0]);
    if (pattern.kind !== "TupleLiteral") return whenTest(pattern, { kind: "TupleLiteral", ...spanOf(subject), elements: subjects });
    return joined(
      "And",
      pattern.elements.map((each, index) => whenTest(each, subjects[index])),
    );
  };
  const last = node.else ?? (node.exhaustive ? raise(node, "Exception", "unreachable") : { kind: "Nop" as const, ...spanOf(node) });
  return {
    setup,
    subjects,
    tests: node.whens.reduceRight((rest: Node, when) => branch(when, joined("Or", when.conditions.map(test)), when.body, rest), last),
  };
});

export const lowerSelect = once((node: ast.Select): Node => {
  const setup: Node[] = [];
  const actions = node.whens.map(({ conditions: [condition] }) => {
    const action = condition.kind === "Assign" ? condition.value : condition;
    if (action.kind !== "Call") fail(action, "invalid select when expression: must be an assignment or call");
    return held({ ...action, name: action.name.replace(/[?!]?$/, "_select_action$&") }, setup);
  });
  const hasElse: Node = { kind: "BoolLiteral", ...spanOf(node), value: node.else !== undefined };
  const chosen = held(
    call(node, path(node, "Zoisite"), "select", { kind: "TupleLiteral", ...spanOf(node), elements: actions }, hasElse),
    setup,
  );
  return all(node, [
    ...setup,
    node.whens.reduceRight(
      (rest: Node, when, index) => {
        const [condition] = when.conditions;
        const result = call(when, actions[index], "result");
        const body = all(when, [condition.kind === "Assign" ? assign(condition.target, result) : result, when.body]);
        return branch(when, call(when, chosen, "==", number(when, index)), body, rest);
      },
      node.else ?? raise(node, "Exception", "unreachable"),
    ),
  ]);
});

/** A literal that calls the method. `receiverName` is the local that holds the receiver. */
export function lowerProcPointer(node: ast.ProcPointer, receiverName: string | undefined): ast.ProcLiteral {
  const params = node.args.map((restriction, index): ast.Arg => ({
    kind: "Arg",
    ...spanOf(node),
    name: `%arg${index}`,
    externalName: "",
    restriction,
  }));
  const receiver = receiverName ? variable(node, receiverName) : node.receiver;
  const body = {
    ...call(node, receiver, node.name, ...params.map(({ name }) => variable(node, name))),
    global: node.global,
    hasParentheses: true,
  };
  return { kind: "ProcLiteral", ...spanOf(node), def: { kind: "Def", ...spanOf(node), name: "->", abstract: false, params, body } };
}
