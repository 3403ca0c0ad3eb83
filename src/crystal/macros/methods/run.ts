/** `run`: compiles and runs another Crystal program, and gives what it prints. It stays in this process, under the same grants. */
import { path } from "../../../host/system.js";
import { traced } from "../../../source/diagnostic.js";
import { Source, writtenSpan } from "../../../source/source.js";
import type { Invocation } from "../invocation.js";
import { idText, macroId } from "../values.js";
import type { Result } from "../values.js";

const MAX_DEPTH = 8;
let depth = 0;

export function runAtCompileTime(call: Invocation): Result {
  const { loader, run } = call.interpreter.context.program.options;
  const [name, ...args] = call.args.map(idText);
  const { source } = writtenSpan(call.node);
  const file = path.resolve(path.dirname(source.path), name.endsWith(".cr") ? name : `${name}.cr`);
  const text = loader.read(file) ?? call.fail(`error executing macro 'run': can't find file '${name}'`);
  if (depth >= MAX_DEPTH) call.fail(`macro 'run' is nested more than ${MAX_DEPTH} deep`);
  call.interpreter.sawUserText = true;
  let outcome: ReturnType<typeof run>;
  depth++;
  try {
    outcome = run(new Source(file, text), args);
  } catch (error) {
    throw traced(error, call.node, `running '${name}'`);
  } finally {
    depth--;
  }
  if (outcome.status !== 0)
    call.fail(`Error executing run (exit code: ${outcome.status}): ${[name, ...args].join(" ")}\n\n${outcome.stderr}`.trimEnd());
  return macroId(outcome.stdout);
}
