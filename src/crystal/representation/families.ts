/**
 * Families: the classes of one hierarchy whose objects all have the same JavaScript shape.
 *
 * V8 reads a property inline only where it has met at most four shapes, and elsewhere looks it up in a hash table. So the
 * objects of a hierarchy with more classes than that each have the fields of all of them, and their own type's id.
 */
import { instanceVariables, unlessInvalid } from "../types/declare/index.js";
import { concreteTypesOf, superclassOf, virtualOf } from "../types/model/hierarchy.js";
import type { DeclaredType, NominalType, Type } from "../types/model/types.js";

const [FEWEST_MEMBERS, MOST_MEMBERS] = [5, 48];
/** How many fields an object may carry for the sake of its relatives. */
const MOST_PADDING = 8;

const isUsersClass = (type: NominalType): type is DeclaredType =>
  type.kind === "declared" &&
  type.form === "class" &&
  !type.typeParams &&
  type.spans.length > 0 &&
  !type.spans.some(({ source }) => source.library);

/** The class at the top of the type's hierarchy, if the whole line down from it is the program's own. */
export function headOf(type: Type): DeclaredType | undefined {
  if (type.kind !== "declared" || !isUsersClass(type)) return undefined;
  const superclass = superclassOf(type);
  return superclass === type.program.reference ? type : superclass && headOf(superclass);
}

/** The classes that share a shape, among those known so far: none if sharing would not pay. */
export function membersBelow(head: DeclaredType): Type[] {
  if (head.children.length === 0) return [];
  const members = concreteTypesOf(virtualOf(head)).filter((type) => headOf(type) === head);
  if (members.length < FEWEST_MEMBERS || members.length > MOST_MEMBERS) return [];
  const variables = unlessInvalid(() => members.map((member) => [...instanceVariables(member as DeclaredType).keys()]));
  if (!variables) return [];
  const shared = new Set(variables.flat()).size;
  return members.filter((_, index) => shared - variables[index].length <= MOST_PADDING);
}
