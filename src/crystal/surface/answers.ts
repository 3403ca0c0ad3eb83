/** Answers what a running program asks on behalf of its peers. */
import type { CodeQuestions, PortingQuestions, SurfaceQuestions } from "../../image/questions.js";
import type { HandWrapping } from "../../image/surface.js";
import { CompileFailure } from "../../source/diagnostic.js";
import type { OpenProgram } from "./open-program.js";
import { Source } from "../../source/source.js";
import type * as ast from "../syntax/ast.js";
import { parse } from "../syntax/index.js";
import type { DeclaredType, GenericInstance, Type } from "../types/model/types.js";
import { capturedType, compileCall, fullCall } from "./call-code.js";
import { mistakeIn, refusalOf } from "./call-failures.js";
import { callFormsOf } from "./call-forms.js";
import { ofType } from "./expectations.js";
import { factsOf, wrappedWhole } from "./facts.js";
import { membersIn } from "./members.js";
import { outlinesOf } from "./outlines.js";
import { portingAnswers } from "./portable-names.js";
import { recordFactsOf } from "./records.js";
import { declaredParameters, signatureText, typeExpression } from "./signature.js";
import type { Signature } from "./signature.js";
import { summaryOf } from "./summaries.js";
import { Tables, callableIn } from "./tables.js";

const parsed = (text: string): ast.Node => parse(new Source("(wrapped by hand)", text));

function handWrapped({ type, context, regular, keywords, block, ...given }: HandWrapping<Type>): Signature {
  const positional = declaredParameters(parsed(regular));
  return {
    ...given,
    params: [...positional, ...declaredParameters(parsed(keywords))],
    rewritten: true,
    namedFrom: positional.length,
    block: block && { arity: block.arity, output: typeExpression(parsed(block.result)), ignored: false, padded: block.arity === 0 },
    scope: { owner: context, self: type },
  };
}

export function surfaceAnswers(session: OpenProgram): SurfaceQuestions<Type> & PortingQuestions<Type> & Pick<CodeQuestions<Type>, "call"> {
  const tables = new Tables(session);
  const onItself = (type: Type, target: string, params: Signature["params"]): ReturnType<Tables["forCalls"]> =>
    tables.forCalls({ target, params, scope: { owner: type, self: type } });
  return {
    ...portingAnswers(session),
    typeFacts: factsOf,
    recordFacts: (instance, classSide) => recordFactsOf(instance.type, (side) => tables.of(side === "class" ? classSide : instance)),
    members: (namespace, options) => membersIn(namespace as DeclaredType, options),
    expectation: ofType,
    methodNames: (surface) => [...tables.of(surface).keys()],
    methodSummaries: (surface) => Array.from(tables.of(surface), ([name, group]) => summaryOf(name, group)),
    signatureTexts: (surface) =>
      Array.from(tables.of(surface), ([name, group]) => group.signatures().map((each) => signatureText(name, each))),
    signatures: (surface, name) => callableIn(tables.of(surface).get(name)!).map((signature) => tables.forCalls(signature)),
    copySignature: (type) => onItself(type, "dup", []),
    procSignature(type) {
      const params = (type as GenericInstance).args.slice(0, -1).map((input, index) => ({ name: `arg${index + 1}`, type: input }));
      return onItself(type, "call", params);
    },
    wrapByHand(wrapping) {
      const signature = handWrapped(wrapping);
      return (signature.handWrapping = tables.idOf(signature));
    },
    callForms: (surface) => Array.from(tables.of(surface), ([name, group]) => [name, callFormsOf(group)]),
    methodOutlines: (surface, withBuiltIns) => outlinesOf(session, surface, tables.of(surface), withBuiltIns),
    wrappedWhole: () => wrappedWhole(session.program),

    call({ label, ...request }) {
      const signature = tables.withId(request.signature);
      const bound = request.bound.map((at) => (typeof at === "number" ? signature.params[at] : { ...signature.doubleSplat, name: at }));
      const call = { ...request, signature, bound, label };
      try {
        return compileCall(session, { ...call, procType: capturedType(signature) });
      } catch (error) {
        if (error instanceof CompileFailure) return refusalOf(call, label, error);
        throw error;
      }
    },

    checkMethods(surface, owner) {
      for (const [name, group] of tables.of(surface)) {
        for (const signature of group.library ? [] : callableIn(group)) {
          const call = signature.origin && !signature.library ? fullCall(signature, surface) : undefined;
          try {
            if (call) compileCall(session, call);
          } catch (error) {
            throw error instanceof CompileFailure ? mistakeIn(owner + name, signature, error) : error;
          }
        }
      }
      return null;
    },
  };
}
