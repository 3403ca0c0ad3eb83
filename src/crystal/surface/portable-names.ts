/** Names for types and globals that hold in any process with the same program. Ids do not: they depend on what was typed first. */
import type { PortableType, PortingQuestions } from "../../image/questions.js";
import type { OpenProgram } from "./open-program.js";
import { writtenSpan } from "../../source/source.js";
import { globalType, unlessInvalid } from "../types/declare/index.js";
import { fileScope, isUserCode, typeRecord } from "../types/declare/records.js";
import { instantiate, numberArgument } from "../types/model/generics.js";
import { virtualOf } from "../types/model/hierarchy.js";
import type { ClassVariable, Constant } from "../types/model/members.js";
import { isUserType } from "../types/model/ownership.js";
import type { Program } from "../types/model/program.js";
import { qualifiedName } from "../types/model/type-names.js";
import type { DeclaredType, Type } from "../types/model/types.js";
import { unionOf } from "../types/model/unions.js";
import { isCarrier, overridesOf } from "../types/model/overrides.js";
import { carrierOf } from "./subclassing.js";

const declaredIn = ({ types }: Program): DeclaredType[] => types.filter((type) => type.kind === "declared");

/** Private types of two files may share a name. */
const namesakes = (program: Program, name: string): DeclaredType[] =>
  declaredIn(program).filter((type) => qualifiedName(type) === name && !isCarrier(type));

function portable(type: Type): PortableType {
  const carried = overridesOf(type.program)?.carried.get(type);
  if (carried) return ["carrier", portable(carried)];
  switch (type.kind) {
    case "declared":
      return ["declared", qualifiedName(type), namesakes(type.program, qualifiedName(type)).indexOf(type)];
    case "instance":
      return ["instance", portable(type.declaration), type.args.map(portable), type.keys ?? null];
    case "union":
      return type.aliasName ? ["alias", type.aliasName] : ["union", type.members.map(portable)];
    case "virtual":
      return ["virtual", portable(type.base)];
    case "metaclass":
      return ["metaclass", portable(type.instance)];
    case "number":
      return ["number", String(type.value), type.numberKind];
    default:
      return ["alias", "NoReturn"];
  }
}

function typeAt(session: OpenProgram, path: PortableType): Type {
  const { program } = session;
  const inner = (part: PortableType): Type => typeAt(session, part);
  switch (path[0]) {
    case "declared":
      // Asking by name loads a file of the library.
      return namesakes(program, path[1])[path[2]] ?? globalType(program, path[1]);
    case "alias":
      return globalType(program, path[1]);
    case "instance":
      return instantiate(inner(path[1]) as DeclaredType, path[2].map(inner), path[3] ?? undefined);
    case "union":
      return unionOf(program, path[1].map(inner));
    case "virtual":
      return virtualOf(inner(path[1]));
    case "metaclass":
      return inner(path[1]).metaclass;
    case "carrier":
      session.open([inner(path[1])]);
      return carrierOf(inner(path[1]))!;
    case "number":
      return numberArgument(program, BigInt(path[1]), path[2]);
  }
}

/** A type's constants and class variables, by the name that reads each in its body. */
function globalKeys(owner: DeclaredType): (readonly [name: string, declaration: Constant | ClassVariable])[] {
  return [
    ...[...owner.names].flatMap(([name, entry]) => (entry.kind === "constant" ? [[name, entry] as const] : [])),
    ...typeRecord(owner).classVariables,
  ];
}

export function portingAnswers(session: OpenProgram): PortingQuestions<Type> {
  const { program } = session;
  return {
    portableType: portable,
    typeAt: (path) => unlessInvalid(() => typeAt(session, path)) ?? null,
    globalNames(ids) {
      const names = new Map<number | undefined, ReturnType<PortingQuestions<Type>["globalNames"]>[number]>();
      for (const owner of declaredIn(program)) {
        for (const [name, key] of globalKeys(owner)) {
          const id = session.globalId(key);
          if (id === undefined) continue;
          const file = fileScope(program, key.span) === owner ? writtenSpan(key.span).source.path : undefined;
          names.set(id, {
            owner: portable(owner),
            name,
            file,
            isUsers: (owner !== program.top && isUserType(owner)) || isUserCode(key.span),
          });
        }
      }
      return ids.map((id) => names.get(id) ?? null);
    },
    globalId(owner, name) {
      const key = globalKeys(owner as DeclaredType).find(([other]) => other === name)?.[1];
      return (key && session.globalId(key)) ?? null;
    },
  };
}
