import t from "tap";
import { Source } from "../../dist/src/source/source.js";
import { capturedSession } from "../session.js";

function warningsOf(text, path = "/app/main.cr") {
  const { status, stderr } = capturedSession({ cwd: "/app" }).run(new Source(path, text));
  t.equal(status, 0);
  return [...stderr.matchAll(/^In \S+?:(\d+):[^]*?^Warning: (.*)/gm)].map(([, line, message]) => `${line}: ${message}`);
}

const OLD = '@[Deprecated("Use `fresh`")]\ndef old; end\n';
const cases = [
  ["a macro's warning", '\n{% warning "mind the gap" %}', ["2: mind the gap"]],
  ["a node's warning points at the node", 'macro m(x)\n{% x.warning "odd" %}\nend\nm 1', ["4: odd"]],
  ["a deprecated method", `${OLD}old`, ["3: Deprecated old. Use `fresh`"]],
  ["a deprecated method that nothing calls", OLD, []],
  ["a call typed twice warns once", `${OLD}def f(x); old; end\nf 1\nf ""`, ["3: Deprecated old. Use `fresh`"]],
  ["one deprecated method may call another", `${OLD}@[Deprecated]\ndef older; old; end\nolder`, ["5: Deprecated older."]],
  ["a class's method", "class A\n@[Deprecated]\ndef self.b; end\nend\nA.b", ["5: Deprecated A.b."]],
  ["a deprecated macro", "@[Deprecated]\nmacro m; end\nm", ["3: Deprecated macro m."]],
];
for (const [rule, text, expected] of cases) t.same(warningsOf(text), expected, rule);

t.same(warningsOf(`${OLD}old`, "/app/lib/shard/src/shard.cr"), [], "a shard's own uses are silent");
