// Programs that are very wide, or as deep as the limits allow. Each row is a name, a source and what it prints.
const list = (count, item, separator = "\n") => Array.from({ length: count }, (_, index) => item(index)).join(separator);
const nest = (count, open, inner, close) => open.repeat(count) + inner + close.repeat(count);
const ONE = "x = ARGV.size + 1\n";

export const wide = (n) => [
  ["interpolations", `${ONE}puts "${"#{x} ".repeat(n)}".size`, 2 * n],
  ["values of a when", `${ONE}case x * ${n - 1}\nwhen ${list(n, String, ", ")} then puts 1\nelse puts 0\nend`, 1],
  [
    "strings of a case",
    `def f(s)\ncase s\n${list(n, (i) => `when "k${i}" then ${i}`)}\nend\nend\np f("k${n - 1}"), f("")`,
    `${n - 1}\nnil`,
  ],
  [
    "types of a case",
    `class T; end\n${list(n, (i) => `class T${i} < T; end`)}\nputs(case T${n - 1}.new.as(T)\n${list(n, (i) => `when T${i} then ${i}`)}\nend)`,
    n - 1,
  ],
  ["members of an enum", `enum E\n${list(n, (i) => `M${i}`)}\nend\np E.parse("m${n - 1}"), E.values.size`, `E::M${n - 1}\n${n}`],
  [
    "members of a union",
    `${list(n, (i) => `class U${i}; def n; ${i}; end; end`)}\nputs [${list(n, (i) => `U${i}.new`, ", ")}].last.n`,
    n - 1,
  ],
  ["variables with an if each", `${ONE}${list(n, (i) => `v${i} = ${i}\nv${i} = nil if x > ${i}`)}\np v0, v${n - 1}`, `nil\n${n - 1}`],
  ["elements of an array", `${ONE}puts [${list(n, () => "x", ", ")}].sum`, n],
  ["entries of a hash", `${ONE}puts({${list(n, (i) => `"k${i}" => x`, ", ")}}.size)`, n],
  ["elements of a tuple", `${ONE}puts({${list(n, () => "x", ", ")}}.sum)`, n],
  ["parameters", `def f(${list(n, (i) => `a${i}`, ", ")}); a${n - 1}; end\nputs f(${list(n, String, ", ")})`, n - 1],
  ["instance variables", `class W\n${list(n, (i) => `getter v${i} = ${i}`)}\nend\nputs W.new.v${n - 1}`, n - 1],
  [
    "rescue clauses",
    `${list(n, (i) => `class X${i} < Exception; end`)}\nbegin\nraise X${n - 1}.new\n${list(n, (i) => `rescue X${i}\nputs ${i}`)}\nend`,
    n - 1,
  ],
  ["constants in a chain", `C0 = 0\n${list(n, (i) => `C${i + 1} = C${i} + 1`)}\nputs C${n}`, n],
  ["methods in a chain", `def m${n}; 0; end\n${list(n, (i) => `def m${i}; m${i + 1} + 1; end`)}\nputs m0`, n],
  ["adjacent strings", `puts(${list(n, () => '"a"', " \\\n")}.size)`, n],
  ["targets of an assignment", `${list(n, (i) => `a${i}`, ", ")} = ${list(n, String, ", ")}\nputs a${n - 1}`, n - 1],
];

export const levels = (n) => [
  ["ifs", ONE + nest(n, "if x > 0\n", "puts 1\n", "end\n"), 1],
  ["ifs with an else", `${ONE}y = ${nest(n, "if x < 0\n0\nelse\n", "1\n", "end\n")}puts y`, 1],
  ["cases", ONE + nest(n, "case x\nwhen 1\n", "puts 1\n", "end\n"), 1],
  ["loops", ONE + nest(n, "while x > 0\n", "puts 1\nx = 0\n", "end\n"), 1],
  ["rescues", ONE + nest(n, "begin\n", "puts 1\n", "rescue\nend\n"), 1],
  ["blocks", ONE + nest(n, "x.times do\n", "puts 1\n", "end\n"), 1],
  ["blocks of each", `a = [1]\n${nest(n, "a.each do\n", "puts 1\n", "end\n")}`, 1],
  ["procs", ONE + nest(n, "-> do\n", "puts x\n", "end.call\n"), 1],
  ["parentheses", `${ONE}y = ${nest(n, "(x + ", "0", ")")}\nputs y`, n],
  ["arguments", `def up(x); x + 1; end\ny = ${nest(n, "up(", "0", ")")}\nputs y`, n],
  ["interpolations", `${ONE}y = ${nest(n, '"#{', "x", '}"')}\nputs y`, 1],
  ["modules", nest(n, "module M\n", "puts 1\n", "end\n"), 1],
  ["macro branches", nest(n, "{% if true %}\n", "puts 1\n", "{% end %}\n"), 1],
];

export const operands = (n) => [
  ["negations", `${ONE}${"!".repeat(n)}x\nputs 1`, 1],
  ["conditionals", `${ONE}${"x < 0 ? 0 : ".repeat(n)}1\nputs 1`, 1],
  ["assignments", `${list(n, (i) => `b${i} = `, "")}1\nputs b0`, 1],
  ["calls without parentheses", `def same(x); x; end\n${"same ".repeat(n)}1\nputs 1`, 1],
];

export const links = (n) => [
  ["sums", `${ONE}puts x${" + x".repeat(n)}`, n + 1],
  ["calls", `${ONE}puts x${".succ".repeat(n)}`, n + 1],
  ["ors", `x = ARGV[0]?\nputs x${" || x".repeat(n - 1)} || 1`, 1],
  ["ands", `x = ARGV.empty?\nputs x${" && x".repeat(n)}`, true],
  ["elsifs", `${ONE}y = x < 0\nif y\nputs 0\n${"elsif y\nputs 0\n".repeat(n)}else\nputs 1\nend`, 1],
  ["suffixes", `y = ARGV.empty?\nputs 1${" if y".repeat(n)}`, 1],
  ["sums in a macro", `puts {{ 1${" + 1".repeat(n)} }}`, n + 1],
];

/** Each would take for ever, with the words of the limit that stops it. */
export const endless = [
  [
    "a macro that doubles itself in a method",
    "macro twice(n)\n{% if n < 60 %}twice({{n + 1}}); twice({{n + 1}}){% end %}\nend\ndef f; twice(0); end\nf",
    "macro expansion does not end",
  ],
  ["blocks that are yielded to twice", `def two; yield; yield; end\n${nest(40, "two do\n", "puts 1\n", "end\n")}`, "too large"],
  [
    "methods that each inline the next twice",
    `def y40; yield; end\n${list(40, (i) => `def y${i}; y${i + 1} { yield }; y${i + 1} { yield }; end`)}\ny0 { puts 1 }`,
    "too large",
  ],
  ["a macro that doubles its argument", 'macro grow(s)\ngrow({{s + s}})\nend\ndef f; grow("x"); end\nf', "too large"],
  ["types that fork", "def f(x); f({x, 1}) if ARGV.empty?; f([x]) if ARGV.empty?; end\nf(1)", "too nested"],
  [
    "types that fork in a subclass",
    "class A; def f; end; end\nclass B(T) < A; def f; B({T}).new; B(Array(T)).new; end; end\nB(Nil).new.as(A).f",
    "too nested",
  ],
];
