/** The module `Host`, through which Ruby calls the functions that its host has defined. */
import {
  type Keywords,
  type Method,
  type Outcome,
  type Reference,
  refusal,
  type TypeDescription,
  TypeReference,
  type Value,
} from "../exchange/index.js";

export class HostModule extends TypeReference {
  readonly language = "javascript";
  readonly className = "Module";
  readonly functions = new Map<string, Reference>();

  describe(): TypeDescription {
    return {
      name: "Host",
      kind: "module",
      superclass: null,
      enumerable: false,
      comparable: false,
      copyable: false,
      fields: [],
      instanceMethods: [],
      classMethods: Array.from(this.functions.keys(), (name) => ({ name, signatures: [], enumerates: false })),
      constants: new Map(),
    };
  }

  send(name: string, args: Value[], keywords?: Keywords, block?: Reference): Outcome {
    const defined = this.functions.get(name);
    if (!defined) throw refusal("NoMethodError", `undefined method '${name}' for Host`, "ruby");
    return defined.send("call", args, keywords, block);
  }

  classMethod(name: string): Method {
    return { invoke: (_host, args, keywords, block) => this.send(name, args, keywords, block) };
  }

  instanceMethod(name: string): Method {
    throw refusal("NoMethodError", `undefined method '${name}': Host has no instances`, "ruby");
  }
}
