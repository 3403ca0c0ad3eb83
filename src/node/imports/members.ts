/** Puts a guest's methods on a JavaScript object, and makes the objects that have no class: namespaces and procs. */
import type { Language, OverloadDescription, Reference } from "../../exchange/index.js";
import { type JavaScriptMember, javaScriptMembers } from "../../exchange/javascript-names.js";
import type { FileExports, ReflectedMethod } from "../../exchange/reflection.js";
import { isPlainObject } from "../built-ins.js";
import { OptionError } from "../errors.js";
import { dispose, GUEST_CLASS, isHandle } from "../handle-registry.js";
import type { Callee } from "./arguments.js";
import type { Importer } from "./importer.js";

const PROC_PARAMETERS: OverloadDescription = { positional: [], splat: true, named: [], doubleSplat: false, block: "none" };

export interface Owner {
  language: Language;
  /** Comes before a method's name in errors, such as `Dice#`. */
  prefix: string;
  /** The receiver of every call, if it is not `this`. Such methods can be passed around unbound. */
  receiver?: object;
}

/** As the members of a class are: not enumerable, and replaceable, as by a test's spy. */
export function defineHidden(holder: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(holder, key, { value, writable: true, configurable: true });
}

export const calleeOf = ({ language, prefix }: Owner, { name, overloads }: ReflectedMethod): Callee => ({
  name,
  label: prefix + name,
  language,
  overloads,
});

export const takesNothing = ({ overloads }: ReflectedMethod): boolean =>
  overloads?.every(
    (each) => each.positional.length + each.named.length === 0 && !each.splat && !each.doubleSplat && each.block === "none",
  ) ?? false;

function signalGivenToAsync(options: unknown = {}): AbortSignal | undefined {
  if (!isPlainObject(options)) throw new OptionError("$async: expected an object such as { signal }");
  const { signal, ...others } = options;
  if (Object.keys(others).length > 0) throw new OptionError(`$async: unknown option ${JSON.stringify(Object.keys(others)[0])}`);
  if (signal === undefined || signal instanceof AbortSignal) return signal;
  throw new OptionError("$async: signal: expected an AbortSignal");
}

function receiverOf(self: unknown, { label }: Callee): object {
  if (typeof self === "object" && self !== null && isHandle(self)) return self;
  throw new TypeError(`${label} was called without its object: call it as a method, or bind it`);
}

function methodFor(importer: Importer, owner: Owner, key: string, method: ReflectedMethod): (...args: unknown[]) => unknown {
  const callee = calleeOf(owner, method);
  const { receiver } = owner;
  const converter = receiver && method.name === "new" ? importer.instanceConverter : importer.converter;
  const made = receiver
    ? (...args: unknown[]): unknown => importer.call(receiver, callee, args, converter)
    : function (this: unknown, ...args: unknown[]): unknown {
        return importer.call(receiverOf(this, callee), callee, args);
      };
  return Object.defineProperty(made, "name", { value: key });
}

function descriptorFor(
  importer: Importer,
  owner: Owner,
  { key, getter, method, setter }: JavaScriptMember<ReflectedMethod>,
): PropertyDescriptor {
  const value = method && methodFor(importer, owner, key, method);
  if (value && !setter) return { value, writable: true, configurable: true };
  const assigner = setter && calleeOf(owner, setter);
  return {
    configurable: true,
    get: getter ? methodFor(importer, owner, key, getter) : value && (() => value),
    set:
      assigner &&
      function (this: unknown, given: unknown): void {
        importer.assign(owner.receiver ?? receiverOf(this, assigner), assigner, given);
      },
  };
}

/** The same methods and getters, each giving a promise. */
function asyncView(
  importer: Importer,
  owner: Owner,
  receiver: object,
  members: JavaScriptMember<ReflectedMethod>[],
  signal?: AbortSignal,
): object {
  const call = (method: ReflectedMethod, args: unknown[]): Promise<unknown> =>
    importer.callAsync(receiver, calleeOf(owner, method), args, signal, method.name === "new" ? importer.instanceConverter : undefined);
  return new Proxy(Object.freeze(Object.create(null) as object), {
    get(_, key) {
      const { getter, method } = members.find((member) => member.key === key) ?? {};
      return getter ? call(getter, []) : method && ((...args: unknown[]) => call(method, args));
    },
  });
}

export function defineMethods(
  importer: Importer,
  holder: object,
  owner: Owner,
  methods: ReflectedMethod[],
  taken?: Iterable<string>,
): void {
  const members = javaScriptMembers(methods, takesNothing, taken);
  for (const member of members) Object.defineProperty(holder, member.key, descriptorFor(importer, owner, member));
  const named = (name: string): Callee => calleeOf(owner, methods.find((method) => method.name === name) ?? { name });
  defineHidden(holder, "$call", function (this: unknown, name: unknown, ...args: unknown[]): unknown {
    if (typeof name !== "string" || name === "") throw new OptionError("$call: expected the name of a method");
    return importer.call(owner.receiver ?? receiverOf(this, named(name)), named(name), args);
  });
  defineHidden(holder, "$async", function (this: unknown, options?: unknown): object {
    return asyncView(importer, owner, owner.receiver ?? receiverOf(this, named("$async")), members, signalGivenToAsync(options));
  });
}

function addAsyncForm(importer: Importer, made: object, receiver: object, callee: Callee): void {
  defineHidden(made, "$async", (options?: unknown) => {
    const signal = signalGivenToAsync(options);
    return (...args: unknown[]) => importer.callAsync(receiver, callee, args, signal);
  });
}

export function functionFor(importer: Importer, { className, language }: Reference): object {
  const callee = { name: "call", label: `${className}#call`, language, overloads: [PROC_PARAMETERS] };
  const proc = (...args: unknown[]): unknown => importer.call(proc, callee, args);
  defineHidden(proc, GUEST_CLASS, className);
  defineHidden(proc, dispose, () => importer.caller.handles.release(proc));
  addAsyncForm(importer, proc, proc, callee);
  return proc;
}

/** Like a module's namespace, it has no prototype and cannot be changed. */
export function namespaceFor(importer: Importer, { receiver: top, functions, constants }: FileExports): object {
  const receiver = { [GUEST_CLASS]: "top level" };
  importer.caller.handles.makePermanent(receiver, top);
  const owner = { language: top.language, prefix: "", receiver };
  const namespace = Object.create(null) as Record<string, unknown>;
  for (const [name, value] of constants) namespace[name] = importer.constant(value);
  for (const { key, getter, method = getter } of javaScriptMembers(functions, takesNothing, constants.keys())) {
    if (!method) continue;
    const made = (namespace[key] = methodFor(importer, owner, key, method));
    addAsyncForm(importer, made, receiver, calleeOf(owner, method));
  }
  return Object.freeze(Object.defineProperty(namespace, Symbol.toStringTag, { value: "Module" }));
}
