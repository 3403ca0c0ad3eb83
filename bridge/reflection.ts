/** The methods `import` and `reflect`, by which a client gives the server's objects a native face: both ends. */
import { type Conversation, Reference, type Value } from "../src/exchange/index.js";
import {
  type FileExports,
  type ReflectedType,
  reflectionFromValue,
  reflectionToValue,
  type Reflector,
} from "../src/exchange/reflection.js";
import type { ImportSource } from "../src/guests/imports.js";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";
import type { Link } from "./link.js";
import type { Params } from "./schemas.js";

export class RemoteReflector implements Reflector {
  constructor(private readonly link: () => Link) {}

  *import(source: ImportSource): Conversation<FileExports> {
    return reflectionFromValue(yield* this.link().ask("import", () => source));
  }

  typesOf(objects: Reference[]): Conversation<Reference[]> {
    return this.ask("types", objects);
  }

  *describe(types: Reference[]): Conversation<ReflectedType[]> {
    return reflectionFromValue(yield* this.ask<Value>("members", types));
  }

  read(records: [Reference, string[]][]): Conversation<Value[][]> {
    return this.ask(
      "fields",
      records.map(([record]) => record),
      records.map(([, getters]) => getters),
    );
  }

  private *ask<T>(what: Params<"reflect">["what"], objects: Reference[], getters?: string[][]): Conversation<T> {
    const link = this.link();
    return (yield* link.ask("reflect", () => ({ what, objects: link.encode(objects), getters }))) as T;
  }
}

export function* answerReflect(reflector: Reflector, link: Link, { what, objects: json, getters = [] }: Params<"reflect">): Conversation {
  const objects = json.map(link.decode);
  if (!objects.every((object) => object instanceof Reference))
    throw new ProtocolError(INVALID_PARAMS, "invalid params: objects: expected $refs");
  if (what === "types") return yield* reflector.typesOf(objects);
  if (what === "members") return reflectionToValue(yield* reflector.describe(objects));
  return yield* reflector.read(objects.map((object, index) => [object, getters[index] ?? []]));
}
