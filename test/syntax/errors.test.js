import t from "tap";
import { diagnosticOf, treeOf } from "./support.js";

const mistakes = [
  ["[1, 2\nputs 3", "expecting token ']', not 'puts'", 2],
  ["if a\n  b", "expecting identifier 'end', not 'EOF'", 2],
  ["a\n1 b", 'unexpected token: "b"', 2],
  ['\n"open', "Unterminated string literal", 2],
  ["<<-A\n b\n  A", "heredoc line must have an indent greater than or equal to 2", 2],
  ["300_u8", "300 doesn't fit in an UInt8", 1],
  ["/(/", "invalid regex", 1],
  ["list = []", "for empty arrays use '[] of ElementType'", 1],
  ["n += 1", "'+=' before definition of 'n'", 1],
  ["n = return", "void value expression", 1],
  ["a, b = 1, 2, 3", "Multiple assignment count mismatch", 1],
  ["def f\n  N = 1\nend", "dynamic constant assignment", 2],
  ["def f\n  class A\n  end\nend", "can't define class inside def", 2],
  ["def f(n: Int32)\nend", "space required before colon in type restriction", 1],
  ["case n\nwhen 1\nwhen 1\nend", "duplicate when 1 in case", 3],
  ["macro m\n  if a\nend", "unterminated macro", 2],
  ["puts(1, &1 + 1) { }", "can't use captured and non-captured blocks together", 1],
  ["n = &1", "&1 can only be used inside a block argument", 1],
  ["$count = 1", "$global_variables are not supported", 1],
];

for (const [source, message, line] of mistakes) {
  const diagnostic = diagnosticOf(source);
  t.match(diagnostic.message, message, message);
  t.equal(diagnostic.span.source.position(diagnostic.span.start).line, line, `${message}: its line`);
}

t.equal(treeOf("{% if flag?(:c) %}\nlib LibM\nend\n{% end %}").kind, "MacroIf", "C in a macro branch is only text");

const nestings = {
  parentheses: (n) => `${"(".repeat(n)}1${")".repeat(n)}`,
  arrays: (n) => `${"[".repeat(n)}1${"]".repeat(n)}`,
  interpolations: (n) => `${'"#{'.repeat(n)}1${'}"'.repeat(n)}`,
  blocks: (n) => `${"a { ".repeat(n)}${"}".repeat(n)}`,
  "short blocks": (n) => `a${" &.a".repeat(n)}`,
  classes: (n) => `${"class A\n".repeat(n)}${"end\n".repeat(n)}`,
  types: (n) => `n : ${"A(".repeat(n)}B${")".repeat(n)}`,
  negations: (n) => `${"!".repeat(n)}a`,
  assignments: (n) => `${"a = ".repeat(n)}1`,
  unpackings: (n) => `a { |${"(".repeat(n)}b${")".repeat(n)}| }`,
  "macro branches": (n) => `${"{% if a %}".repeat(n)}${"{% end %}".repeat(n)}`,
  sums: (n) => `1${" + 1".repeat(n)}`,
  alternatives: (n) => `a${" || a.b.c.d.e == 1".repeat(n)}`,
  "call chains": (n) => `a${".b".repeat(n)}`,
  "elsif chains": (n) => `if a\n${"elsif a\n".repeat(n)}end`,
};

for (const [name, build] of Object.entries(nestings)) {
  t.equal(diagnosticOf(build(200)), undefined, `200 ${name} parse`);
  t.match(diagnosticOf(build(20_000)).message, "code is nested too deeply", `20,000 ${name} are refused`);
}

t.match(diagnosticOf("#".repeat(17 << 20)).message, "source is too large (the limit is 16 MiB)");
