/** The methods of every node. */
import { fail } from "../../../source/diagnostic.js";
import { writtenSpan } from "../../../source/source.js";
import type { Position, Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { takes } from "../invocation.js";
import type { Invocation, Methods } from "../invocation.js";
import { codeOf, idText, macroId, NOWHERE, sameValue, string, symbol, textOf } from "../values.js";

export const messageOf = (call: Invocation): string => call.args.map(idText).join(" ");

export function warn(call: Invocation, span: Span): null {
  call.interpreter.context.program.options.warn(span, messageOf(call));
  return null;
}

/** An id equals the string or symbol with its text. */
function equals(self: ast.Node, other: ast.Node): boolean {
  return self.kind === "MacroId" || other.kind === "MacroId" ? textOf(self) === textOf(other) : sameValue(self, other);
}

const placeOf = (node: ast.Node, call: Invocation): Span => (node.source === NOWHERE ? call.interpreter.site : node);

function positionOf(node: ast.Node, edge: "start" | "end"): Position | undefined {
  const span = writtenSpan(node);
  return span.source === NOWHERE ? undefined : span.source.position(edge === "start" ? span.start : span.end - 1);
}

const docOf = (node: ast.Node): string => ("doc" in node && node.doc) || "";

export const COMMON_METHODS: Methods<ast.Node> = {
  id: (self) => macroId(idText(self)),
  stringify: (self) => string(codeOf(self)),
  symbolize: (self) => symbol(toSource(self)),
  class_name: (self) => string(self.kind),
  filename: (self) => (self.source === NOWHERE ? null : string(writtenSpan(self).source.path)),
  line_number: (self) => positionOf(self, "start")?.line ?? null,
  column_number: (self) => positionOf(self, "start")?.column ?? null,
  end_line_number: (self) => positionOf(self, "end")?.line ?? null,
  end_column_number: (self) => positionOf(self, "end")?.column ?? null,
  doc: (self) => string(docOf(self)),
  doc_comment: (self) => macroId(docOf(self).replaceAll("\n", "\n# ")),
  "==": takes(1, (self, call) => equals(self, call.args[0])),
  "!=": takes(1, (self, call) => !equals(self, call.args[0])),
  raise: takes([0, Infinity], (self, call) => fail(placeOf(self, call), messageOf(call))),
  warning: takes([0, Infinity], (self, call) => warn(call, placeOf(self, call))),
};
