// A JavaScript peer for the Ruby VM, standing where a Crystal program would.
import { nodeHost } from "../../dist/src/host/node/host.js";
import { driveBlocking, Reference, TypeReference, refusal } from "../../dist/src/exchange/index.js";
import { RubyVm } from "../../dist/src/ruby-vm/index.js";

export class Instance extends Reference {
  language = "javascript";

  constructor(type, state = {}) {
    super();
    this.ownType = type;
    this.className = type.className;
    this.state = state;
  }

  get type() {
    return this.ownType;
  }

  send(name, args, keywords, block) {
    return this.type.instanceMethod(name).invoke(this, args, keywords, block);
  }
}

function noSuchMethod() {
  throw refusal("NoMethodError", "there is no such method");
}

/** A method is a function of (args, { self, keywords, block }), or `{ run, ...fields of a Method }`. */
function toMethod(definition = noSuchMethod) {
  const { run, ...fields } = typeof definition === "function" ? { run: definition } : definition;
  return { ...fields, invoke: (self, args, keywords, block) => run(args, { self, keywords, block }) };
}

const describeMethods = (methods) =>
  Object.entries(methods).map(([name, { enumerates = false }]) => ({ name, signatures: [], enumerates }));

export class Type extends TypeReference {
  language = "javascript";

  constructor(name, { functions = {}, methods = {}, ...description } = {}) {
    super();
    Object.assign(this, { className: name, functions, methods, description });
  }

  describe() {
    return {
      ...{ name: this.className, kind: "module", superclass: null, enumerable: false, comparable: false },
      ...{ fields: [], copyable: false, constants: new Map() },
      instanceMethods: describeMethods(this.methods),
      classMethods: describeMethods(this.functions),
      ...this.description,
    };
  }

  instanceMethod(name) {
    return toMethod(this.methods[name]);
  }

  classMethod(name) {
    return toMethod(this.functions[name]);
  }

  send(name, args, keywords, block) {
    return this.classMethod(name).invoke(this, args, keywords, block);
  }
}

/** Starts a VM whose output is captured, with `functions` as the module `Peer`. */
export function startRuby({ functions, terminal = false, host: hostOptions, ...options } = {}) {
  let printed = "";
  const capture = (bytes) => (printed += Buffer.from(bytes).toString());
  const host = nodeHost({ stdout: capture, stderr: capture, stdin: null, ...hostOptions });
  host.stderr.isTerminal = terminal;
  const vm = RubyVm.create({ host, ...options });
  const define = (type) => driveBlocking(vm.define(type, type.className));
  if (functions) define(new Type("Peer", { functions }));
  return {
    vm,
    host,
    define,
    run: (source, evalOptions) => driveBlocking(vm.eval(source, evalOptions)),
    output: () => (host.stdout.flush(), printed),
  };
}

/** A line of a backtrace as Ruby 3.3 words it. Later versions change the quote and name the method's owner. */
export const plainFrame = (frame) => frame.replace(/in '(block in )?(?:[\w:]+[#.])?/, "in `$1");

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

/** Yields each of 0...count, and gives the sum of the block's results. */
export const SUM = {
  borrowsBlock: true,
  *run([count], { block }) {
    let sum = 0;
    for (let index = 0; index < count; index++) sum += yield* block.call([index]);
    return sum;
  },
};
