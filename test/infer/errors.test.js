import t from "tap";
import { verdict } from "../declare/support.js";
import { openSession } from "../emit/support.js";

const cases = [
  ["a variable cannot point to itself", "x = 1; x = pointerof(x)", "recursive pointerof expansion"],
  ["a splat cannot wrap itself for ever", "def f(*a); f(a); end; f(1)", "recursive splat expansion"],
  ["a restriction has as many arguments as its type", "class A(T, U, *V); end; def f(a : A(Int32)); end; f(1)", "(given 1, expected 2+)"],
  ["a captured block has no more parameters than its type", "def f(&b : -> Nil); b; end; f { |x| }", "wrong number of block parameters"],
  ["a class variable restricts its setter", "class A; @@x = 1; def self.x=(x); @@x = x; end; end; A.x = true", "to be Int32, not Bool"],
  ["a pointer is made by malloc", "Pointer(Int32).allocate", "can't create instance of a pointer type"],
  ["code after a raise is typed", 'def f; raise "no"; 1.nope; end; f', "undefined method 'nope' for Int32"],
  ["a result must fit the return type", `def f : Int32; "a"; end; f`, "method ::f must return Int32 but it is returning String"],
  ["a block's result must fit", `def f(& : -> Int32); yield; end; f { "a" }`, "expected block to return Int32, not String"],
  [
    "a block has no more parameters than are yielded",
    "def f; yield 1; end; f { |a, b| }",
    "too many block parameters (given 2, expected maximum 1)",
  ],
  ["a captured block cannot return", "def f(&b); b; end; def g; f { return }; end; g", "can't return from captured block, use next"],
  ["a yielding method cannot call itself", "def f; f { yield }; end; f { }", "recursive block expansion"],
  ["a declared local keeps its type", `x : Int32 = 1; x = "a"`, "type must be Int32, not (Int32 | String)"],
  ["a declared local is assigned before it is read", "x : Int32; x", "read before assignment to local variable 'x'"],
  ["an initializer sees no locals", "x = 1; class A; @a : Int32? = x; end; A.new", "undefined local variable or method 'x'"],
  ["an array holds no narrower array", "[[1, 2.5]] << [1]", "type must be Array(Float64 | Int32), not Array(Int32)"],
  ["nor does a hash", "{1 => [1, nil]}[2] = [1]", "type must be Array(Int32 | Nil), not Array(Int32)"],
  ["an impossible cast is refused", "1.as(String)", "can't cast Int32 to String"],
  [
    "a literal that fits two overloads is ambiguous",
    "def f(x : Int8); end; def f(x : Int64); end; f(1)",
    "ambiguous call, implicit cast of 1",
  ],
  ["a private method takes no receiver", "class A; private def f; end; end; A.new.f", "private method 'f' called for A"],
  ["an abstract class has no instances", "abstract class A; end; A.new", "can't instantiate abstract class A"],
  ["type arguments must be inferable", "class A(T); end; A.new", "can't infer the type parameter T for the generic class A(T)"],
  ["a constant cannot be its own value", "A = B; B = A; p A", "can't infer type of constant"],
  ["a tuple's index is checked", "{1, 2}[2]", "index out of bounds for Tuple(Int32, Int32) (2 not in -2..1)"],
  ["a regex is checked", "/(/", "invalid regex"],
  ["endless nesting of types stops", "def f(x); f([x]); end; f(1)", "generic type too nested"],
  ["endless growth of a tuple stops", "def f(*x); f(*x, *x); end; f(1)", "tuple type too nested"],
  ["endless growth in a loop stops", "x = {0}; while true; x += {0}; end", "still growing"],
];
for (const [rule, source, expected] of cases) t.match(verdict(source), expected, rule);

const { run } = openSession();
run("def halve(x); x // 2; end");
t.throws(() => run(`halve("a")`), /undefined method '\/\/' for String/);
t.throws(() => run(`halve("a")`), /undefined method '\/\/' for String/, "a method that failed to compile is not left half typed");
t.equal(run("p halve(8)").stdout, "4\n", "and the session goes on");
run("def quarter(x); halve(halve(x)); end; quarter(8)");
t.equal(run("def halve(x); x - 1; end; p quarter(8)").stdout, "6\n", "a method that is redefined later is called by its earlier callers");
