import { Source } from "../../dist/src/source/source.js";
import { capturedSession, unlessRefused } from "../session.js";

/** Checks a program that stands in `folder`. Gives its types and what its macros printed, or the diagnostic. */
export function check(text, folder = process.cwd()) {
  const { program, session, printed } = capturedSession({ cwd: folder });
  const checked = () => {
    program.check([new Source(`${folder}/main.cr`, text)]);
    return { session, printed: printed().stdout };
  };
  return unlessRefused(checked, (diagnostic) => ({ diagnostic }));
}

/** The error's message, or "accepted". */
export const verdict = (text, folder) => check(text, folder).diagnostic?.message ?? "accepted";

/** The type of `expression` after the declarations, or the error's message. */
export function typeAfter(declarations, expression) {
  const { session, diagnostic } = check(declarations);
  return diagnostic?.message ?? String(session.compile(expression).type);
}
