/** `annotation` and `annotations`, which types, variables, defs and parameters all have. */
import type * as ast from "../../syntax/ast.js";
import type { AnnotationUse } from "../../types/model/members.js";
import { takes } from "../invocation.js";
import type { Invocation, Methods } from "../invocation.js";

export function annotationMethods<Self>(usesOf: (self: Self, call: Invocation) => readonly AnnotationUse[]): Methods<Self> {
  const matching = (self: Self, call: Invocation): ast.Node[] => {
    const wanted = call.args.length > 0 ? call.type(0) : undefined;
    if (wanted && (wanted.kind !== "declared" || wanted.form !== "annotation")) {
      call.fail(`argument to '${call.title}' must be an annotation type`);
    }
    const nodes = usesOf(self, call)
      .filter(({ type }) => !wanted || type === wanted)
      .map(({ node }) => node);
    call.interpreter.sawUserText ||= nodes.some(({ source }) => !source.library);
    return nodes;
  };
  return { annotation: takes(1, (self, call) => matching(self, call).at(-1) ?? null), annotations: takes([0, 1], matching) };
}
