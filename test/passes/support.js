// Shows what chosen passes make of a method.
import { Source } from "../../dist/src/source/source.js";
import { Optimizer } from "../../dist/src/crystal/passes/index.js";
import { capturedSession } from "../session.js";

const open = (passes) => capturedSession({ flags: [`zoisite_passes=${passes}`] });

/** What a program prints with these passes. It must end well. */
export function outputWith(passes, source) {
  const { status, stdout, stderr } = open(passes).run(new Source("app.cr", source));
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

/** A term is known by its operation, or by that and its detail: `call`, `call twice`, `arithmetic +`, `construct Vec`. */
function namesOf({ op, detail, type }) {
  const about = op === "construct" ? String(type) : typeof detail === "object" ? detail.name : detail;
  return [op, `${op} ${about}`];
}

const count = (term, name) => term.args.reduce((sum, arg) => sum + count(arg, name), Number(namesOf(term).includes(name)));

/**
 * Checks one pass, working beside the `others`. Each case is a rule, the body of a method of `n : Int32`, the kind of term to
 * count in it, how many there are without the pass and with it, and what the method gives for 3.
 */
export function checkPass(t, pass, { others = [], definitions = "" }, cases) {
  const [without, within] = [others, [...others, pass]].map((names) => new Set(names));
  const { session, run } = open([...within].join());
  run(new Source("definitions.cr", definitions));
  cases.forEach(([rule, body, name, before, after, result], index) => {
    const source = `def subject${index}(n : Int32)\n${body}\nend\n`;
    const { stdout, stderr } = run(new Source("app.cr", `${source}p subject${index}(3)`));
    const { facts } = session.linker;
    const entry = session.check([new Source("call.cr", `subject${index}(3)`)]);
    const instance = [...entry.callees].find((callee) => callee.name === `subject${index}`);
    const counts = [without, within].map((chosen) => count(new Optimizer(facts, chosen).optimized(instance).body, name));
    t.same({ counts, stdout, stderr }, { counts: [before, after], stdout: `${result}\n`, stderr: "" }, rule);
  });
}
