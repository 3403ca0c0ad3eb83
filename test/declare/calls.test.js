import t from "tap";
import { check } from "./support.js";

const cases = [
  ["the overloads that take part of a union are named", "def f(x : Int32); end; def f(x : Char); end; f(1 || nil)", "to be Int32, not"],
  ["a restriction is shown with its variables filled in", "def f(x : T, y : Array(T)) forall T; end; f(1, ['a'])", "to be Array(Int32)"],
  ["a splat's argument is explained too", "def f(*x : Char); end; f('a', 1)", /^no overload matches.*\nexpected argument #2/],
  ["what every overload needs is missing", "def f(a, b); end; def f(a, b, c); end; f(a: 1)", "missing argument: b"],
  ["a macro's arguments are checked", "private macro m(a); end; m b: 1", "no parameter named 'b'"],
  ["a misspelt initialize is pointed out", "class A; def initalize(x); end; end; A.new(1)", "typo in this 'initalize' method"],
  ["a surprising nil is explained", "class A; def initialize; p self; @n = 1; end; def f; @n + 1; end; end; A.new.f", "'self' was used"],
  ["a condition on an instance variable is explained", "class A; @n : Int32?; def f; @n.abs if @n; end; end; A.new.f", "if value = @n"],
];
for (const [rule, text, expected] of cases) {
  const { message, hint } = check(text).diagnostic;
  t.match(`${message}\n${hint}`, expected, rule);
}
