/** Runs a macro's body, which gives text, and remembers where each stretch of that text came from. */
import { fail } from "../../source/diagnostic.js";
import type * as ast from "../syntax/ast.js";
import { toSource } from "../syntax/index.js";
import { MAX_SOURCE_LENGTH } from "../syntax/scanner.js";
import type { Origins } from "../syntax/writer.js";
import type { Interpreter } from "./interpreter.js";
import { pairsOf } from "./methods/hashes.js";
import { rangeElements } from "./methods/ranges.js";
import { spreadType } from "./resolve.js";
import { freshName } from "./state.js";
import { codeOf, integer, TypeNode } from "./values.js";

export class Template {
  text = "";
  readonly origins: Origins = [];
  private readonly freshNames = new Map<string, string>();

  constructor(private readonly interpreter: Interpreter) {
    interpreter.output = this;
  }

  render(node: ast.Node): void {
    const { interpreter } = this;
    switch (node.kind) {
      case "MacroLiteral":
        return this.copy(node, node.value);
      case "MacroExpression": {
        const value = interpreter.evaluate(node.value);
        return node.output ? this.paste(value, node.value.kind === "Yield" && value.kind !== "Nop") : undefined;
      }
      case "MacroIf":
        return this.render(interpreter.holds(node.condition) ? node.then : node.else);
      case "MacroFor":
        for (const row of this.rowsOf(node.iterable)) interpreter.withVariables(node.vars, row, () => this.render(node.body));
        return;
      case "MacroVar":
        return this.append(this.freshVariable(node));
      case "MacroVerbatim":
        for (const piece of node.body.kind === "Expressions" ? node.body.items : [node.body]) {
          this.copy(piece, piece.source.text.slice(piece.start, piece.end));
        }
        return;
      case "Expressions":
        return node.items.forEach((item) => this.render(item));
      default:
    }
  }

  private append(text: string): void {
    this.text += text;
    if (this.text.length > MAX_SOURCE_LENGTH) {
      fail(this.interpreter.site, `macro expansion is too large (the limit is ${MAX_SOURCE_LENGTH >> 20} MiB)`);
    }
  }

  /** Text of an inline macro keeps its place in the file. That of a called macro counts as written at the call. */
  private copy(from: ast.Node, text: string): void {
    const start = this.text.length;
    if (!this.interpreter.caller && !from.source.library) this.origins.push({ start, end: start + text.length, from, exact: true });
    this.append(text);
  }

  /** A yielded body is wrapped, so that it stays one expression. */
  private paste(value: ast.Node, wraps: boolean): void {
    if (wraps) this.append("begin ");
    const origins: Origins = [];
    const text = codeOf(value, origins);
    const shift = this.text.length;
    for (const { start, end, from } of origins)
      if (!from.source.library) this.origins.push({ start: start + shift, end: end + shift, from });
    this.append(wraps ? `${text} end` : text);
  }

  private freshVariable({ name, keys = [] }: ast.MacroVar): string {
    const identity = JSON.stringify([name, ...keys.map((key) => toSource(this.interpreter.evaluate(key)))]);
    if (!this.freshNames.has(identity)) this.freshNames.set(identity, freshName(this.interpreter.context.program));
    return this.freshNames.get(identity)!;
  }

  /** The values of a `for`'s variables in each round, the index last. */
  private rowsOf(iterable: ast.Node): ast.Node[][] {
    const written = this.interpreter.evaluate(iterable);
    const value = written instanceof TypeNode ? spreadType(written.type) : written;
    if (!value) fail(iterable, `can't iterate TypeNode of type ${toSource(written)}, only tuple or named tuple types`);
    let rows: ast.Node[][];
    if ("entries" in value) rows = pairsOf(value);
    else if ("elements" in value) rows = value.elements.map((element) => [element]);
    else if (value.kind === "RangeLiteral") rows = rangeElements(this.interpreter, value, iterable).map((element) => [element]);
    else {
      const kinds = "an array, hash, tuple, named tuple or a range literal";
      fail(iterable, `\`for\` expression must be ${kinds}, not ${value.kind}:\n\n${toSource(value)}`);
    }
    this.interpreter.spend(rows.length);
    return rows.map((row, index) => [...row, integer(index)]);
  }
}
