import t from "tap";
import { check, typeAfter, verdict } from "./support.js";

const types = [
  ["a name is found in a parent before the namespace", "X = 1; class A; X = 'a'; end; class B < A; def self.x; X; end; end", "B.x", "Char"],
  ["a missing namespace becomes a module", "class A::B; end", "A", "A:Module"],
  ["an alias reopens its type", "class A; end; alias B = A; class B; def x; 1; end; end", "A.new.x", "Int32"],
  ["a superclass may mention the class", "class T1(T); end; class N < T1(N); def t; T; end; end", "N.new.t", "N.class"],
  ["a parent's argument covers later subclasses", "class S; end; class L < Array(S); end; class C < S; end", "L.new << C.new", "L"],
  ["a constant is a generic number", "N = 2 * 3 + 1; alias A = UInt8[N]", "A", "StaticArray(UInt8, 7).class"],
  ["so is a size", "", "StaticArray(UInt8, sizeof(Int16))", "StaticArray(UInt8, 2).class"],
  ["an alias may hold itself", "alias J = Int32 | Array(J)", "([[1] of J] of J).first", "(Array(J) | Int32)"],
  ["two aliases may hold each other", "alias A = Int32 | Array(B); alias B = Char | Array(A)", "(['a'] of B).as(A).is_a?(Int32)", "Bool"],
  ["a user may have a module named Native", "module Native; X = 1; end", "Native::X", "Int32"],
];
for (const [rule, text, expression, expected] of types) t.equal(typeAfter(text, expression), expected, rule);

const printed = [
  ["members count up", "enum E; A = -1; B; C = A + 8; D; end; {% p [E::B, E::D] %}", "[0, 8]\n"],
  ["flags double", "@[Flags]\nenum E; A; B = 8; C; end; {% p [E::None, E::C, E::All] %}", "[0, 16, 25]\n"],
  ["a macro may supply members", "enum E; {% for n in %w[A B] %} {{n.id}}\n{% end %}; end; {% p E.constants %}", "[A, B]\n"],
  [
    "inherited runs for every descendant",
    "class A; macro inherited; {% p @type %}; end; end; class B < A; end; class C < B; end",
    "B\nC\n",
  ],
  ["included sees the module's arguments", "module M(T); macro included; {% p T %}; end; end; class A; include M(Char); end", "Char\n"],
  ["method_added gets the def", "class A; macro method_added(d); {% p d.name %}; end; def x; end; end", "x\n"],
  ["finished runs last", "class A; macro finished; {% p @type.methods.size %}; end; end; class A; def x; end; end", "1\n"],
  ["a redefined macro is replaced", "macro m(a); {% p 1 %}; end; macro m(b); {% p 2 %}; end; m 0", "2\n"],
];
for (const [rule, text, expected] of printed) t.equal(check(text).printed ?? verdict(text), expected, rule);

const ABSTRACT = "abstract class A; abstract def f(x : Int32) : Number; end; class B < A;";
const verdicts = [
  ["a type keeps its form", "module A; end; struct A; end", "A is not a struct, it's a module"],
  ["a type keeps its superclass", "class A; end; class B; end; class A < B; end", "superclass mismatch for class A (B for Reference)"],
  ["a type keeps its parameters", "class A(K); end; class A(V); end", "type var must be K, not V"],
  ["only an abstract struct is inherited", "struct A; end; struct B < A; end", "can't extend non-abstract struct A"],
  ["includes have no cycle", "module A; end; module B; include A; end; module A; include B; end", "cyclic include detected"],
  ["a constant is set once", "A = 1; A = 2", "already initialized constant A"],
  ["a private type stays inside", "module A; private record B; end; A::B", "private constant A::B referenced"],
  ["an alias is more than itself", "alias A = Nil | A", "infinite recursive definition of alias A"],
  ["a member fits the base type", "enum E : UInt8; A = 255; B; end", "value of enum member B would overflow the base type UInt8"],
  ["a member's value ends", "X = Y; Y = X; enum E; A = X; end", "it depends on itself"],
  ["a macro comes before its use", "class A; m; end; macro m; end", "must be defined before this point"],
  ["a macro's recursion ends", "macro m; m; end; m", "macro expansion is nested more than"],
  ["natives are the library's alone", `@[NativeCode("1")]\ndef f : Int32; end`, "undefined constant NativeCode"],
  ["an abstract def is implemented", `${ABSTRACT} end`, "abstract `def A#f(x : Int32)` must be implemented by B"],
  ["a narrower restriction is not enough", `${ABSTRACT} def f(x : Int8) : Int32; 1; end; end`, "must be implemented by B"],
  ["a wider restriction and more defaults are", `${ABSTRACT} def f(x : Int, y = 1) : Int32; 1; end; end`, "accepted"],
  ["the return type is kept", `${ABSTRACT} def f(x) : Char; 'a'; end; end`, "this method must return Number"],
  ["the library's abstract defs count", "class A; include Enumerable(Int32); end", "must be implemented by A"],
  ["a struct cannot hold itself", "record A, b : B?; record B, a : {A}", "recursive struct A detected"],
  ["it can through a class", "record A, all : Array(A)", "accepted"],
  ["every type is covered", "case 1 || 'a' || nil; in Int32; end", "Missing types:\n - Char\n - Nil"],
  ["every member is covered", "enum E; A; B; C; end; case E::A; in .a?; in E::C; end", "for enum E.\n\nMissing members:\n - B"],
  ["every combination is covered", "case {true, 1 || nil}; in {true, _}; in {_, nil}; end", "Missing cases:\n - {false, Int32}"],
];
for (const [rule, text, expected] of verdicts) t.match(verdict(text), expected, rule);
