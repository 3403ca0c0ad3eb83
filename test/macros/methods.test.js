import t from "tap";
import { run } from "./support.js";

const DECLARATIONS = `
annotation Column; end
module Named; end
# A thing.
@[Column(1, table: "things")]
abstract class Thing
  include Named
  LIMIT = 3
  @@count = 0
  @[Column(key: "n")]
  @name : String? = "x"
  @[Column]
  private def rename(to name : String = "y", *rest, &block) : Nil; end
end
class Crate(T) < Thing; end
class Tool < Thing; def rename; end; end
class Saw < Tool; end
enum Hue; Red; Blue = 4; end
`;

/** Each expression with the source of its value. */
const expressions = [
  ["7 // -2", "-4"],
  ["-7 % 3", "2"],
  ["2_i64 ** 40", "1099511627776_i64"],
  ["1 + 0.5", "1.5"],
  ["~1_u8", "254_u8"],
  ["1.5_f32.kind", ":f32"],
  ['"a#{1 + 1}#{"B".downcase}#{:c.id}"', '"a2\\"b\\"c"'],
  ['"héllo"[1..-2]', '"éll"'],
  [":two_words.camelcase", ":TwoWords"],
  ['"HTTPServer".id.underscore', "http_server"],
  ['"a b".split', '["a", "b"] of ::String'],
  ['"ff".to_i(16)', "255"],
  ['"a1b22".gsub(/(\\d+)/, "<\\\\1>")', '"a<1>b<22>"'],
  ['"ab".gsub(/./) { |found| found.upcase }', '"AB"'],
  ['"é=1".match(/(?<key>\\S)=/)["key"]', '"é"'],
  ['"a".id == "a"', "true"],
  ['"a" == :a', "false"],
  ["[3, 1, 2].sort.map(&.+(1))", "[2, 3, 4]"],
  ["{1, 2, 3}.reject(&.==(2))", "{1, 3}"],
  ["[1, 2, 3][1..]", "[2, 3]"],
  ["[1][5]", "nil"],
  ["[1, 2].reduce(10) { |sum, n| sum + n }", "13"],
  ['[1, "a"].splat(",")', '1, "a",'],
  ["(1...4).to_a", "[1, 2, 3]"],
  ['{a: 1, "b c": 2}.double_splat', 'a: 1, "b c": 2'],
  ["{1 => 2}.to_a", "[{1, 2}]"],
  ["{a: 1}.keys", "[a]"],
  ["(counts = {} of Nil => Nil; counts[:a] ||= 1; counts[:a] += 1; counts)", "{:a => 2}"],
  ["(a, *b = [1, 2, 3]; b)", "[2, 3]"],
  ["[{1, {2, 3}}].map { |(a, (_, b))| a + b }", "[4]"],
  ["1.is_a?(NumberLiteral | Path)", "true"],
  ["nil.class_name", '"NilLiteral"'],
  ['compare_versions("1.0.0-rc.10", "1.0.0-rc.9")', "1"],
  ['compare_versions("1.0.0-rc", "1.0.0")', "-1"],
  ['parse_type("Array(Int32?)").resolve.type_vars[0].nilable?', "true"],
  ['parse_type("Missing").resolve?', "nil"],
  ["flag?(:fast)", "true"],
  ["flag?(:level)", '"2"'],
  ["flag?(:slow)", "false"],
  ['read_file?("/no/such/file")', "nil"],
  ["sizeof(Int64)", "8"],
  ["Saw.ancestors", "[Tool, Thing, Named, Reference, Object]"],
  ["Tool.all_subclasses", "[Saw]"],
  ["Named.includers", "[Thing]"],
  ["Crate(Int32).name(generic_args: false)", "Crate"],
  ["Saw < Thing", "true"],
  ["Union(String, Int32).union_types", "[Int32, String]"],
  ["Thing.abstract?", "true"],
  ["Thing.constants", "[LIMIT]"],
  ["Thing::LIMIT + 1", "4"],
  ["Hue.constant(:Blue)", "4"],
  ["Thing.annotation(Column)[:table]", '"things"'],
  ["Thing.class_vars", "[count]"],
  ["Saw.overrides?(Thing, :rename)", "true"],
  ["Saw.instance_vars.map { |v| {v.name, v.type, v.default_value, v.annotation(Column)[:key]} }", '[{name, (String | Nil), "x", "n"}]'],
  ["Thing.methods.map { |m| {m.name, m.visibility, m.splat_index, m.annotations.size} }", "[{rename, :private, 1, 1}]"],
  ["Thing.methods[0].args.map { |arg| {arg.name, arg.internal_name} }", "[{to, name}, {rest, rest}]"],
  ["NamedTuple(a: Int32)[:a]", "Int32"],
  ["@def.name", "report"],
  ["@top_level.has_constant?(:Saw)", "true"],
];

const reports = expressions.map(([code]) => `{% p(${code}) %}`).join("\n");
const { printed, error } = run(`${DECLARATIONS}\ndef report\n${reports}\nend\nreport`, { flags: ["fast", "level=2"] });
t.equal(error, undefined);
printed
  .trimEnd()
  .split("\n")
  .forEach((line, index) => t.equal(line, expressions[index][1], expressions[index][0]));
t.equal(printed.split("\n").length - 1, expressions.length, "every expression printed once");
