import t from "tap";
import { reprint, treeOf } from "./support.js";

const groupings = [
  ["products bind tighter than sums", "1 + 2 * 3 - 4", "(1 + (2 * 3)) - 4"],
  ["powers group to the right", "2 ** 3 ** 4", "2 ** (3 ** 4)"],
  ["a unary operator binds tighter than a power", "-n ** 2", "(-n) ** 2"],
  ["&& binds tighter than ||", "a || b && c", "a || (b && c)"],
  ["bit operators bind tighter than equality", "a & 1 == b | 2", "(a & 1) == (b | 2)"],
  ["an assignment may be an operand", "ready && n = 1", "ready && (n = 1)"],
  ["a suffix rescue guards only the value", "n = risky rescue 0", "n = begin; risky; rescue; 0; end"],
  ["a range may be open", "list[1..]", "list[1..]"],
  ["a chain continues on the next line", "list\n  # why\n  .sort\n  .first", "list.sort.first"],
  ["after a method, -1 is an argument", "shift -1", "shift(-1)"],
  ["after a local, -1 is a subtraction", "n = 2; n -1", "n = 2; n - 1"],
  ["after a method, a slash opens a regex", "scan /a/", "scan(/a/)"],
  ["after a local, a slash divides", "n = 2; n /a", "n = 2; n / a"],
  ["a colon in a ternary declares nothing", "a ? b : C", "a ? b : C"],
  ["a keyword may be a label", "slice begin: 1, end: 2", "slice(begin: 1, end: 2)"],
  ["a keyword may be declared as an argument", "getter end : Int32", "getter(end : Int32)"],
  ["braces bind to the nearest call", "show list.map { 1 }", "show(list.map do 1 end)"],
  ["do binds to the call with bare arguments", "show list.map do 1 end", "show(list.map) do 1 end"],
  ["do skips a call with parentheses", "show open(1) do 1 end", "show(open(1)) do 1 end"],
  ["do binds to the innermost call with bare arguments", "show open path do 1 end", "show(open(path) do 1 end)"],
  ["return leaves do to its value", "return list.each do 1 end", "return list.each do 1 end"],
  ["block parameters unpack", "each { |(a, (b, *c)), _| a }", "each do |(a, (b, *c)), _| a end"],
  ["a splat may be assigned to", "a, *b = list", "a, *b = list"],
  ["an index setter is a call", "grid[1, 2] = 3", "grid[1, 2] = 3"],
  ["an instance variable parameter is assigned first", "def initialize(@n = 1)\n go\nend", "def initialize(n = 1); @n = n; go; end"],
  ["a comma may separate a proc's inputs", "def f(a : A, b : A, B -> C, &c : -> D)\nend", "def f(a : A, b : A, B -> C, &c : -> D); end"],
  ["a proc among type arguments takes one input", "Hash(A, B -> C)", "Hash(A, (B -> C))"],
  ["type suffixes are sugar", "n : {A?, B*, C[2]}", "n : ::Tuple(A | ::Nil, ::Pointer(B), ::StaticArray(C, 2))"],
  ["names may be Unicode", "größe = Ä.new", "größe = Ä.new"],

  ["&.name stays short", "map &.size.succ", "map(&.size.succ)"],
  ["&1 makes a block", "each &puts(&1)", "each do |__arg0| puts(__arg0) end"],
  ["the highest number sets the parameters", "each &(&2 * 2)", "each do |__arg0, __arg1| (__arg1 * 2) end"],
  ["a numbered parameter may be the receiver", "map &1.size", "map do |__arg0| __arg0.size end"],
  ["it is the first parameter", "map &(it - 1)", "map do |__arg0| (__arg0 - 1) end"],
  ["a plain block argument is passed on", "map &handler(1)", "map(&handler(1))"],
  ["a local named it keeps its meaning", "it = 1; map &handler(it)", "it = 1; map(&handler(it))"],
  ["a method named it keeps its meaning", "def it\nend; map &handler(it)", "def it; end; map(&handler(it))"],
  ["it with arguments is a call", 'map &handler(it "x")', 'map(&handler(it("x")))'],
];

for (const [rule, source, expected] of groupings) t.equal(reprint(source), expected, rule);

const literals = [
  ["bases become decimal", "0xFF_u8", { value: "255", numberKind: "u8" }],
  ["an integer takes the first kind that fits", "-2_147_483_649", { value: "-2147483649", numberKind: "i64" }],
  ["an exponent makes a float", "1_0e-2", { value: "10e-2", numberKind: "f64" }],
  ["a char may be astral", "'\\u{1F48E}'", { value: 0x1f48e }],
  ["escapes are decoded", '"\\e\\101\\u00e9\\u{61 62}\\q"', { value: "\x1bAéabq" }],
  ["escaped bytes join into characters", '"\\xC3\\xA9\\xFF"', { value: "é\udcff" }],
  ["a backslash joins strings", '"a" \\\n  "b"', { value: "ab" }],
  ["percent delimiters nest", "%q(a (b) \\n)", { value: "a (b) \\n" }],
  ["a heredoc loses its terminator's indent", "<<-TEXT\n    a\n\n  b\n  TEXT", { value: "  a\n\nb" }],
  ["a quoted heredoc is raw", "<<-'TEXT'\n  #{a}\\n\n  TEXT", { value: "#{a}\\n" }],
  ["heredocs may share a line", "join(<<-A, <<-B)\n1\nA\n2\nB\n", { args: [{ value: "1" }, { value: "2" }] }],
  ["words may hold escaped blanks", "%w(a\\ b c)", { elements: [{ value: "a b" }, { value: "c" }] }],
  ["a regex keeps its escapes", "/\\d\\//xi", { value: { value: "\\d/" }, flags: "ix" }],
  ["an operator is a symbol", ":[]=", { value: "[]=" }],
  ["__LINE__ is its line", "\n\n__LINE__", { value: "3" }],
  ["__DIR__ is the file's folder", "__DIR__", { value: "/app" }],
];

for (const [rule, source, expected] of literals) t.has(treeOf(source), expected, rule);

const chain = treeOf("1 < n <= 3");
t.equal(chain.left.args[0], chain.right.receiver, "chained comparisons share their middle");
t.equal(treeOf("# One.\n# Two.\n@[Pure]\ndef f\nend").items[1].doc, "One.\nTwo.", "a doc comment reaches past annotations");
t.equal(treeOf("def f\n yield 1, 2\n yield\nend").yieldArity, 2, "a def knows the most that it yields");
t.equal(treeOf("def f\n {% if a %} yield {% end %}\nend").yieldArity, 0, "a yield in macro text counts");
t.equal(treeOf("def f(&job)\n keep job\nend").capturesBlock, true, "naming the block captures it");

const macroBodies = [
  ["nested keywords pair up", "if a\n  b.each do\n  end\nend\n"],
  ["a suffix opens nothing", "a if b\n{{ c }} unless d\n"],
  ["keywords in strings and comments are text", '"end #{"end"}" # end\n%w(end)\n'],
  ["keywords in heredocs are text", "<<-A\n  end\n  A\n"],
  ["members, symbols and labels are no keywords", "a.end(:end, end: a.class)\n"],
  ["an abstract def has no end", "abstract def f\n"],
  ["an escaped tag is text", "\\{% if a %}\\{% end %}\n"],
];

for (const [rule, body] of macroBodies) t.has(treeOf(`macro m\n${body}end\nafter`).items, [{ kind: "Macro" }, { name: "after" }], rule);
