/** Compiles and runs a whole Crystal program, for `run`, `eval` and `spec`. */
import { runProgram } from "../runtime/main.js";
import { Session } from "../crystal/session.js";
import type { SessionOptions } from "../crystal/session.js";
import type { Source } from "../crystal/source.js";

/** Gives the exit status. */
export async function runCrystal(sources: Source[], options: SessionOptions): Promise<number> {
  const session = new Session(options);
  if (process.env.ZOISITE_DEBUG === "js") session.linker.onSource = (text): void => options.host.stderr.write(Buffer.from(text));
  try {
    const checked = session.check(sources);
    // A program that takes no Ruby plugins never loads the bridge.
    if (session.program.top.names.has("Anyolite")) {
      const [{ anyoliteNatives }, { openInterpreter }] = await Promise.all([
        import("../crystal-peer/index.js"),
        import("../sandbox/interpreter.js"),
      ]);
      session.context.natives.anyolite = anyoliteNatives(openInterpreter);
    }
    return runProgram(session.context, session.link(checked));
  } finally {
    options.host.stdout.flush();
  }
}
