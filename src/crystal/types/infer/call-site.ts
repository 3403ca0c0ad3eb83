/** A call whose arguments have been typed. */
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import type { Expr } from "../ir.js";
import type { GivenBlock } from "./blocks.js";
import type { TypedArguments } from "./resolution.js";

export interface CallSite extends TypedArguments {
  name: string;
  block?: GivenBlock;
  /** Absent for calls that inference makes up, which ignore visibility. */
  node?: ast.Call;
}

export const NO_NAMES: readonly string[] = [];

export const withArgs = ({ span, name, names, hasBlock, block, node }: CallSite, args: Expr[]): CallSite => ({
  span,
  name,
  args,
  names,
  hasBlock,
  block,
  node,
});

export function plainCall(span: Span, name: string, args: Expr[] = []): CallSite {
  return { span, name, args, names: NO_NAMES, hasBlock: false, block: undefined, node: undefined };
}
