/** Answers an importing host's questions about the objects of a workspace. `ruby/vm/reflection.rb` answers for Ruby's. */
import { CrystalType } from "../crystal-peer/index.js";
import { describeWithCallForms } from "../crystal-peer/stubs/call-forms.js";
import { readPackageText } from "../host/system.js";
import { type Conversation, GuestError, Reference, settle, UNUSED, type Value } from "../exchange/index.js";
import {
  describedTypes,
  type FileExports,
  type ReflectedType,
  reflectedType,
  reflectionFromValue,
  type Reflector,
} from "../exchange/reflection.js";
import type { RubyVm } from "../ruby-vm/index.js";

type WithConstantNames<T> = Omit<T, "constants"> & { constants: string[] };

export class GuestReflector implements Reflector {
  private readonly helpers = new WeakMap<RubyVm, Reference>();

  constructor(private readonly ruby: () => RubyVm) {}

  *typesOf(objects: Reference[]): Conversation<Reference[]> {
    const undescribed = objects.filter((object) => !object.type);
    const classes = undescribed.length > 0 ? ((yield* this.askRuby("types_of", undescribed)) as Reference[]) : [];
    let next = 0;
    return objects.map((object) => object.type ?? classes[next++]);
  }

  *describe(types: Reference[]): Conversation<ReflectedType[]> {
    const descriptions: ReflectedType[] = [];
    for (const type of types) {
      if (type instanceof CrystalType) descriptions.push(reflectedType(type, describeWithCallForms(type)));
      else if (type.language !== "ruby") descriptions.push(...(yield* describedTypes.describe([type])));
      else descriptions.push(yield* this.withConstants<ReflectedType>(type, yield* this.askRuby("describe", type)));
    }
    return descriptions;
  }

  read(records: [Reference, string[]][]): Conversation<Value[][]> {
    return describedTypes.read(records);
  }

  /** `added` are the names that running the file brought. */
  *rubyExports(file: string, added: string[]): Conversation<FileExports> {
    return yield* this.withConstants<FileExports>(null, yield* this.askRuby("exports", file, added));
  }

  *declaredInRuby(source: string): Conversation<[constants: string[], functions: string[]]> {
    return (yield* this.askRuby("declared_names", source)) as [string[], string[]];
  }

  *isRequired(file: string): Conversation<boolean> {
    return (yield* this.askRuby("required?", file)) === true;
  }

  /** A constant that cannot cross, such as a cyclic Hash, is left out. */
  private *withConstants<T>(owner: Reference | null, answer: Value): Conversation<T> {
    const description = reflectionFromValue<WithConstantNames<T>>(answer);
    const constants = new Map<string, Value>();
    for (const name of description.constants) {
      try {
        constants.set(name, yield* this.askRuby("constant", owner, name));
      } catch (error) {
        if (!(error instanceof GuestError)) throw error;
      }
    }
    return { ...description, constants } as T;
  }

  private *askRuby(question: string, ...args: Value[]): Conversation {
    const vm = this.ruby();
    if (!this.helpers.has(vm)) {
      const source = readPackageText("ruby/vm/reflection.rb");
      yield* vm.eval(source, { file: "<internal:zoisite/reflection>", result: UNUSED });
      this.helpers.set(vm, (yield* vm.constant("Zoisite::VM::Reflection")) as Reference);
    }
    return yield* settle(this.helpers.get(vm)!.send(question, args));
  }
}
