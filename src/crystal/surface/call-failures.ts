/** Whose fault it is when a peer's call does not compile, and how to say so. */
import { SNIPPET_PATH } from "../../image/call-text.js";
import { CompileFailure } from "../../source/diagnostic.js";
import { writtenSpan } from "../../source/source.js";
import type { Span } from "../../source/source.js";
import { isUninstantiated } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import type { PeerCall } from "./call-code.js";
import { expectationOf } from "./expectations.js";
import type { Signature } from "./signature.js";

/** The caller chose these types, so a method that does not compile with them was given wrong arguments. */
function untypable(label: string, types: readonly Type[], { diagnostic }: CompileFailure): string {
  const span = diagnostic.span && writtenSpan(diagnostic.span);
  const place = span && span.source.path !== SNIPPET_PATH ? ` (${span.source.path}:${span.source.position(span.start).line})` : "";
  return `${label} cannot be called with (${types.join(", ")}): ${diagnostic.message.split("\n")[0]}${place}`;
}

const isUninferred = (receiver: Type | undefined, { message }: CompileFailure): boolean =>
  receiver?.kind === "metaclass" && isUninstantiated(receiver.instance) && message.startsWith("can't infer the type parameter");

function needsAlias(label: string, { message }: CompileFailure): string {
  const advice = "Give the instance a name in Crystal, as in `alias Numbers = Stack(Int32)`, and call that";
  return `${label}: ${message.split(/\. |\n/)[0]}. ${advice}`;
}

const isGenerated = (span: Span): boolean => writtenSpan(span).source.path === SNIPPET_PATH;

/** The method itself is wrong. The steps of the trace that lie in the generated call mean nothing to its author. */
export function mistakeIn(label: string, { block, origin }: Signature, { diagnostic }: CompileFailure): CompileFailure {
  const trace = diagnostic.trace.filter(({ span }) => !isGenerated(span));
  if (diagnostic.span && isGenerated(diagnostic.span)) {
    return new CompileFailure({ ...diagnostic, message: `${label}: ${diagnostic.message}`, span: origin?.def, trace });
  }
  const hint =
    block && !block.output && !block.whole && diagnostic.message.includes("Anyolite::RbRef")
      ? `The block of ${label} gives an RbRef, unless a restriction such as \`& : Int32 -> String\` names its type.`
      : diagnostic.hint;
  return new CompileFailure({ ...diagnostic, trace, hint });
}

/** What to tell a caller that is at fault. Throws if the method is. */
export function refusalOf({ signature, bound, types, receiver }: PeerCall, label: string, failure: CompileFailure): string {
  const isSettled = bound.every((param) => expectationOf(param, signature).kind === "exact");
  if (!isSettled || signature.library) return untypable(label, types, failure);
  if (isUninferred(receiver, failure)) return needsAlias(label, failure);
  throw mistakeIn(label, signature, failure);
}
