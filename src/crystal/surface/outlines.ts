/** Methods with every type worked out, ready to be written as stubs in another language. */
import type { MethodOutline, OverloadOutline, ParameterOutline, Surface } from "../../image/surface.js";
import type { OpenProgram } from "./open-program.js";
import { unlessInvalid } from "../types/declare/index.js";
import { asProc } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { compileCall, fullCall } from "./call-code.js";
import { callFormsOf, hashUse, isFromEnumerable } from "./call-forms.js";
import { expectationOf, ofNode } from "./expectations.js";
import type { Expectation } from "./expectations.js";
import type { VisibleMethods } from "./methods.js";
import type { Parameter, Signature } from "./signature.js";
import { callableIn } from "./tables.js";

const known = (expectation: Expectation): Type | undefined => (expectation.kind === "exact" ? expectation.type : undefined);

function resultOf(session: OpenProgram, surface: Surface<Type>, signature: Signature): Type | undefined {
  const { returnsNil, returnType, target } = signature;
  if (returnsNil) return session.program.nil;
  if (target === "new") return surface.type;
  if (returnType) return unlessInvalid(() => known(ofNode(returnType, signature)));
  const call = fullCall(signature, surface);
  return call && unlessInvalid(() => compileCall(session, call).type);
}

function blockOf(signature: Signature): OverloadOutline<Type>["block"] {
  const { block, storesBlock } = signature;
  if (!block) return storesBlock ? { optional: true } : undefined;
  const resolved = (node: Parameter["restriction"]): Type | undefined => node && unlessInvalid(() => known(ofNode(node, signature)));
  const whole = resolved(block.whole);
  const proc = whole && asProc(whole);
  if (proc) return { optional: false, inputs: proc.args.slice(0, -1), output: proc.args.at(-1) };
  const { arity } = block;
  const inputs = arity === undefined ? undefined : Array.from({ length: arity }, (_, index) => resolved(block.inputs?.[index]) ?? null);
  return { optional: false, inputs, output: resolved(block.output) };
}

function overloadOf(session: OpenProgram, surface: Surface<Type>, signature: Signature): OverloadOutline<Type> {
  const { params, splatIndex = params.length, doubleSplat, positionalCount } = signature;
  const outline = (param: Parameter): ParameterOutline<Type> => ({
    name: param.name,
    type: known(expectationOf(param, signature)),
    optional: param.defaultValue !== undefined,
    wantsHash: hashUse(expectationOf(param, signature)) === "wanted",
  });
  return {
    params: params.slice(0, splatIndex).map(outline),
    splat: params[splatIndex]?.name ? outline(params[splatIndex]) : undefined,
    named: params.slice(splatIndex + 1).map(outline),
    doubleSplat: doubleSplat && outline(doubleSplat),
    positionalCount,
    block: blockOf(signature),
    result: resultOf(session, surface, signature),
  };
}

export function outlinesOf(
  session: OpenProgram,
  surface: Surface<Type>,
  table: VisibleMethods,
  withBuiltIns: boolean,
): MethodOutline<Type>[] {
  return [...table]
    .filter(([, group]) => withBuiltIns || !isFromEnumerable(group))
    .flatMap(([name, group]) => {
      const signatures = callableIn(group);
      const docs = new Set(signatures.flatMap(({ doc, library }) => (doc && !library ? [doc] : [])));
      const overloads = signatures.map((signature) => overloadOf(session, surface, signature));
      return overloads.length === 0
        ? []
        : [
            {
              name,
              doc: [...docs].join("\n\n") || undefined,
              overloads,
              isGetter: callFormsOf(group).isGetter,
              isBuiltIn: isFromEnumerable(group),
            },
          ];
    });
}
