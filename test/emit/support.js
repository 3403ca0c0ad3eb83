import { Source } from "../../dist/src/source/source.js";
import { capturedSession } from "../session.js";

/** A session with the prelude loaded. `run` loads one more file, and gives what it printed and its exit status. */
export function openSession() {
  const captured = capturedSession();
  const run = (code) => captured.run(new Source("app.cr", code));
  run("");
  return { ...captured, run };
}

export const run = (code) => openSession().run(code);
