/** The methods of each surface that has been asked about, and the ids by which the running program names their signatures. */
import { CompileFailure } from "../../source/diagnostic.js";
import type { CallParameter, CallSignature, Surface } from "../../image/surface.js";
import type { OpenProgram } from "./open-program.js";
import { unlessInvalid } from "../types/declare/index.js";
import { ancestorsOf } from "../types/model/hierarchy.js";
import { declarationOf } from "../types/model/types.js";
import type { NominalType, Type } from "../types/model/types.js";
import { exceptionTable, pointerTable } from "./built-in-methods.js";
import { capturedType } from "./call-code.js";
import { expectationOf } from "./expectations.js";
import { classTable, functionTable, instanceTable, overlaid } from "./methods.js";
import type { MethodGroup, VisibleMethods } from "./methods.js";
import { signatureText } from "./signature.js";
import type { Parameter, Signature } from "./signature.js";

/** Why a signature cannot be called from outside, if there is a reason. */
export function obstacleIn(signature: Signature): string | undefined {
  try {
    for (const param of signature.params) expectationOf(param, signature);
    return undefined;
  } catch (error) {
    if (error instanceof CompileFailure) return error.diagnostic.message.split("\n")[0];
    throw error;
  }
}

export const callableIn = (group: MethodGroup): Signature[] => group.signatures().filter((signature) => !obstacleIn(signature));

const keyOf = ({ type, side, options, automatic, parent, added }: Surface<Type>): string =>
  JSON.stringify([type.id, side, options, automatic, added]) + (parent ? keyOf(parent) : "");

function automaticTable({ type, side, options }: Surface<Type>): VisibleMethods {
  const { program } = type;
  const nominal = type as NominalType;
  if (type === program.top) return functionTable(program);
  if (nominal.declaration === program.pointer) return pointerTable(nominal, side);
  const table = side === "class" ? classTable(nominal, options) : instanceTable(nominal, options);
  return ancestorsOf(type).includes(program.exception) ? new Map([...exceptionTable(nominal, side), ...table]) : table;
}

export class Tables {
  private readonly tables = new Map<string, VisibleMethods>();
  private readonly signatures: Signature[] = [];
  private epoch = 0;

  constructor(private readonly session: OpenProgram) {}

  of(surface: Surface<Type>): VisibleMethods {
    if (this.epoch !== this.session.epoch) this.tables.clear();
    this.epoch = this.session.epoch;
    const key = keyOf(surface);
    let table = this.tables.get(key);
    if (!table) this.tables.set(key, (table = this.make(surface)));
    return table;
  }

  idOf(signature: Signature): number {
    return this.signatures.push(signature) - 1;
  }

  withId(id: number): Signature {
    return this.signatures[id];
  }

  /** The signature must have no obstacle. */
  forCalls(signature: Signature): CallSignature<Type> {
    const { params, splatIndex, doubleSplat, block, storesBlock, receiver, handWrapping } = signature;
    const forCall = (param: Parameter): CallParameter<Type> => ({
      name: param.name,
      optional: param.defaultValue !== undefined,
      expectation: expectationOf(param, signature),
    });
    const splat = splatIndex === undefined ? undefined : params[splatIndex].restriction;
    return {
      id: handWrapping ?? this.idOf(signature),
      text: signatureText("", signature),
      params: params.map(forCall),
      splatIndex,
      splatRequired: splat && splat.kind !== "Splat",
      doubleSplat: doubleSplat && forCall(doubleSplat),
      block: block ? (block.captured ? "captured" : block.scoped ? "scoped" : "yielded") : storesBlock ? "stored" : undefined,
      procType: unlessInvalid(() => capturedType(signature)),
      receiver,
    };
  }

  /** A parent's class method that the type redefines and hides is not inherited. */
  private make(surface: Surface<Type>): VisibleMethods {
    const { type, options, automatic, parent, added } = surface;
    const own: VisibleMethods = automatic ? automaticTable(surface) : new Map();
    const isHidden = (name: string): boolean =>
      name === "new" || options.classExclusions?.includes(name) || (!own.has(name) && declarationOf(type)!.classMethods.has(name));
    const table = overlaid(parent ? [...this.of(parent)].filter(([name]) => !isHidden(name)) : [], own);
    for (const [name, id] of added) table.set(name, { signatures: () => [this.withId(id)] });
    return table;
  }
}
