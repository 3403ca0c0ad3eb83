/** Telling the user's declarations from the library's. */
import type { Span } from "../../../source/source.js";
import type { DeclaredType } from "./types.js";

/** Whether no file or macro of the library had a part in calling for this code. */
export const isWhollyUsers = (span: Span): boolean =>
  !span.source.library && (!span.source.expansion || isWhollyUsers(span.source.expansion.call));

/** Whether the user's files define the type, rather than reopen it. */
export const isUserType = (type: DeclaredType): boolean => type.spans.length > 0 && type.spans.every(isWhollyUsers) && !type.root;
