import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { renderDiagnostic } from "../../dist/src/source/render-diagnostic.js";
import { Source } from "../../dist/src/source/source.js";
import { openInterpreter } from "../../dist/src/sandbox/interpreter.js";
import { ANYOLITE_FLAGS, anyoliteNatives, runRubyScript } from "../../dist/src/crystal-peer/index.js";
import { capturedSession, capturing, unlessRefused } from "../session.js";

export const here = (...names) => path.join(path.dirname(fileURLToPath(import.meta.url)), ...names);

export const sourceAt = (file) => new Source(file, fs.readFileSync(file, "utf8"));

/** Runs a Crystal program in this process, as `zoisite run` would. */
export function runCrystal(source, { cwd = here("programs"), flags = [] } = {}) {
  const { run } = capturedSession({ cwd, flags: [...flags, ...ANYOLITE_FLAGS], natives: { anyolite: anyoliteNatives(openInterpreter) } });
  return unlessRefused(
    () => run(typeof source === "string" ? new Source("test.cr", source) : source),
    (diagnostic) => ({ status: 1, stdout: "", stderr: renderDiagnostic(diagnostic) }),
  );
}

/**
 * Runs a program of `check` rows (see programs/support.cr), and makes an assertion of each. Every row that
 * the source has must report, so a program that stops early fails.
 */
export function checkRows(t, name, options) {
  const source = sourceAt(here("programs", name));
  const result = runCrystal(source, options);
  return assertRows(t, source, result);
}

/** As `checkRows`, for a Ruby script of rows that is run with a library. */
export function checkScriptRows(t, name, library) {
  const { printed, ...surroundings } = capturing(here("programs"));
  const source = sourceAt(here("programs", name));
  const [, helpers] = /<<-'RUBY'\n(.*?)\n *RUBY\n/s.exec(sourceAt(here("programs", "support.cr")).text);
  const libraries = [sourceAt(here("programs", library))];
  const text = `${helpers}\nload "./${name}"`;
  const status = runRubyScript({ ...surroundings, path: "rows.rb", text, libraries, interpreters: openInterpreter });
  return assertRows(t, source, { status, ...printed() });
}

function assertRows(t, source, result) {
  const rows = result.stdout
    .split("\n")
    .filter((line) => line.startsWith("row\t"))
    .map((line) => line.split("\t"));
  for (const [, rule, actual, expected] of rows) t.equal(actual, expected, rule);
  t.equal(rows.length, source.text.match(/^\s*(check|refuses)[ (]"/gm).length, "every row ran");
  t.equal(result.status, 0, "the program ends normally", { stderr: result.stderr });
  return result;
}
