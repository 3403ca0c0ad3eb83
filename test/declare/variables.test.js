import t from "tap";
import { instanceVariables, globalType } from "../../dist/src/crystal/types/declare/index.js";
import { check, typeAfter, verdict } from "./support.js";

function variablesOf(text) {
  const { session, diagnostic } = check(text);
  if (diagnostic) return diagnostic.message;
  return [...instanceVariables(globalType(session.program, "Pot")).values()].map(({ name, type }) => `${name} : ${type}`).join(", ");
}

const guesses = [
  ["a literal", "1.5_f32", "Float32"],
  ["an array of its elements", `[1, "a"]`, "Array(Int32 | String)"],
  ["an empty hash", "{} of Char => Bool", "Hash(Char, Bool)"],
  ["an open range", "(1..)", "Range(Int32, Nil)"],
  ["a named tuple", "{at: 1, by: :me}", "NamedTuple(at: Int32, by: Symbol)"],
  ["a custom literal", "Set{'a'}", "Set(Char)"],
  ["a call of new", "Lid.new", "Lid"],
  ["a class method with a return type", "Lid.size", "Int64"],
  ["a class method whose body can be guessed", "Lid.spare", "Lid"],
  ["a constant", "Lid::NAME", "String"],
  ["a class", "Lid", "Lid.class"],
  ["a cast", "rand.as?(Float64)", "(Float64 | Nil)"],
  ["the branches that say something", `rand < 0.5 ? 'a' : raise("no")`, "Char"],
  ["a restricted parameter", "given", "(Int32 | Nil)"],
  ["|| drops nil", "given || 0", "Int32"],
  ["a parameter's default", "spare", "Bool"],
  ["a proc with a return type", "->(x : Int32) : Char { 'a' }", "Proc(Int32, Char)"],
];
const LID = `class Lid; NAME = "lid"; def self.size : Int64; 1_i64; end; def self.spare; new; end; end`;
for (const [rule, value, type] of guesses) {
  t.equal(variablesOf(`${LID}; class Pot; def initialize(given : Int32?, spare = true); @it = ${value}; end; end`), `@it : ${type}`, rule);
}

const layouts = [
  ["assigned outside initialize is nilable", "class Pot; def fill; @a = 1; end; end", "@a : (Int32 | Nil)"],
  ["assignments join", "class Pot; @a = 1; def fill; @a = 'c'; end; end", "@a : (Char | Int32)"],
  ["assigned after self is handed out is nilable", "class Pot; def initialize; p self; @a = 1; end; end", "@a : (Int32 | Nil)"],
  ["storing self does not hand it out first", "class Pot; def initialize; @a = self; end; end", "@a : Pot"],
  ["a redefined method no longer counts", "class Pot; @a = 1; def f; @a = 'c'; end; def f; end; end", "@a : Int32"],
  [
    "another initialize may do the work",
    "class Pot; def initialize(@a : Char); end; def initialize; initialize('a'); end; end",
    "@a : Char",
  ],
  [
    "macro code in initialize counts",
    "class Pot; def initialize; {% for n in %w[a b] %} @{{n.id}} = 1; {% end %}; end; end",
    "@a : Int32, @b : Int32",
  ],
  ["a generic parent is filled in", "class Jar(T); @a = [] of T; end; class Pot < Jar(Char); end", "@a : Array(Char)"],
  [
    "modules come first, and declared before guessed",
    "module M; @m = 1; end; class Pot; @g = 1; @d : Int32 = 2; include M; end",
    "@m : Int32, @d : Int32, @g : Int32",
  ],
];
for (const [rule, text, expected] of layouts) t.equal(variablesOf(text), expected, rule);

t.equal(
  typeAfter("class Pot; def self.n; @@n ||= 1; @@n; end; end", "Pot.n"),
  "(Int32 | Nil)",
  "a class variable without an initializer is nilable",
);
t.equal(
  typeAfter("class Jar; @@n = 'a'; end; class Pot < Jar; def self.n; @@n; end; end", "Pot.n"),
  "Char",
  "a subclass has its parent's class variables",
);

const verdicts = [
  [
    "an expression gives no guess",
    "class Pot; def initialize(a); @a = a; end; end; Pot.new(1)",
    "can't infer the type of instance variable '@a' of Pot",
  ],
  ["nil alone is no type", "class Pot; @a = nil; end", "was inferred to be Nil"],
  ["an abstract number is no type", "class Pot; def initialize(@a : Int); end; end", "can't use Int as the type of instance variable '@a'"],
  ["a subclass cannot change a type", "class Jar; @a = 1; end; class Pot < Jar; @a : Char; end", "is already declared as Int32"],
  ["a declared variable needs a value", "class Pot; @a : Int32; end", "was not initialized directly in all"],
  ["every initialize sets it", "class Pot; def initialize(@a : Char); end; def initialize; end; end", "doesn't explicitly initialize"],
  ["a subclass calls super", "class Jar; def initialize(@a = 1); end; end; class Pot < Jar; def initialize; end; end", "with Pot < Jar"],
  ["every path sets it", "class Pot; def initialize(b); @a = 1 if b; end; end", "must be Int32, not Nil"],
  [
    "a path that raises need not",
    "class Pot; def initialize(b); if b; @a = 1; else; no; end; end; def no; raise 'x'.to_s; end; end",
    "accepted",
  ],
  [
    "it is set before a method reads it",
    "class Pot; def initialize; a; @a = 1; end; def a; @a; end; end",
    "was used before it was initialized",
  ],
  [
    "a captured block may read it",
    "class Pot; def initialize; @a = Hash(Int32, Int32).new { size }; end; def size; @a.size; end; end",
    "accepted",
  ],
  ["a class variable needs a value", "class Pot; @@a : Int32; end", "so it must have an initializer"],
  ["an extended module has no variables", "module M; @a = 1; extend self; end", "because M extends it"],
];
for (const [rule, text, expected] of verdicts) t.match(verdict(text), expected, rule);
