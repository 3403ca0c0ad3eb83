/** A call whose arguments have been typed. */
import type { Span } from "../../source.js";
import type * as ast from "../../syntax/ast.js";
import type { Expr } from "../ir.js";
import type { GivenBlock } from "./blocks.js";
import type { Arguments } from "./resolution.js";

export interface CallSite extends Arguments {
  name: string;
  block?: GivenBlock;
  /** Absent for calls that inference makes up, which ignore visibility. */
  node?: ast.Call;
}

export function plainCall(span: Span, name: string, args: Expr[] = []): CallSite {
  return { span, name, args, names: [], hasBlock: false };
}
