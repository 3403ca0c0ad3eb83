# What a Ruby programmer expects of a wrapped type, and a host of a script's values.
require "./support"
require "json"
require "yaml"

module Quest
  module Mortal
    def dead?
      false
    end
  end

  @[Flags]
  enum Status
    Asleep
    Burning
  end

  class Failed < Exception
  end

  abstract class Entity
    include Mortal

    def initialize(@name : String)
    end

    def name
      @name
    end
  end

  class Orc < Entity
  end

  class Board
    @handlers = [] of Int32 -> Int32

    def on(&handler : Int32 -> Int32)
      @handlers << handler
      handler
    end

    def off(&handler : Int32 -> Int32)
      @handlers.delete(handler)
      @handlers.size
    end

    def configure(&block : Board ->)
      Anyolite.call_rb_method(:instance_eval, block: block)
    end

    def ranked(names : Array(String), &)
      names.sort_by { |name| yield name }
    end

    def groups(&)
      [1, 2, 3].group_by { |n| yield n }
    end

    def spread(&)
      yield *{1, 2, 3}
    end

    def uneven(&)
      yield
      yield 1, 2
    end

    def doubled(&)
      (yield) * 2
    end
  end

  def self.attempt(&)
    yield
  rescue error
    raise Failed.new("attempt", cause: Exception.new("step", cause: error))
  end

  {% for name, type in {text: String, json: JSON::Any, yaml: YAML::Any, path: Path, status: Status, time: Time, set: Set(Int32)} %}
    def self.{{ name }}(value : {{ type }})
      value.inspect
    end
  {% end %}
end

def message_of(&) : String?
  yield
  nil
rescue error
  error.message
end

with_ruby do |rb|
  Anyolite.wrap(rb, Quest)
  Anyolite.eval(<<-'RUBY')
    orc = Quest::Orc.new("orc")
    check("a wrapped module is an ancestor, and can be reopened", [true, true, false]) do
      Quest::Mortal.define_method(:alive?) { !dead? }
      [orc.is_a?(Quest::Mortal), orc.alive?, Quest::Board.new.is_a?(Quest::Mortal)]
    end
    check("a subclass of an abstract class has its constructor", "x") { Class.new(Quest::Entity).new("x").name }

    class Lost < Quest::Failed
      def hint = "turn back"
    end
    Starved = Class.new(Quest::Failed)
    check("a Ruby subclass of a wrapped exception is rescued as itself", ["lost", "turn back", true, true]) do
      raise Lost, "lost"
    rescue Starved
      :wrong
    rescue Lost => error
      [error.message, error.hint, error.is_a?(Lost), error.is_a?(Quest::Failed)]
    end
    check("and does not rescue its parent", false) { raise Quest::Failed, "plain" rescue Lost === $! }
    check("a Crystal exception keeps its causes, back to Ruby's own", ["attempt", "step", true]) do
      first = KeyError.new
      Quest.attempt { raise first } rescue [$!.message, $!.cause.message, $!.cause.cause.equal?(first)]
    end

    board = Quest::Board.new
    check("a captured block is one proc, and comes back as itself", [true, 1]) do
      handler = proc { _1 }
      board.on { 0 }
      [board.on(&handler).equal?(handler), board.off(&handler)]
    end
    check("so a DSL can instance_eval it", true) { board.configure { self }.equal?(board) }
    check("an untyped block's results can be sorted", %w[b aa]) { board.ranked(%w[aa b], &:size) }
    check("or grouped by, as data", [[[1, 3], [2]]] * 3 + [[[1], [2], [3]]]) do
      [->(n) { (n % 2).to_s }, ->(n) { [n.odd?, { a: 1.0 }] }, ->(n) { 0..n % 2 }, ->(_) { Object.new }].map { board.groups(&_1).values }
    end
    check("every yield passes all its values, padded as in Crystal", [[1, 2, 3], [nil, nil], [1, 2]]) do
      [].tap { |seen| %i[spread uneven].each { |name| board.send(name) { |*all| seen << all } } }
    end
    refuses("a method that does not compile gives its place and a hint", Zoisite::CompileError, "habits.cr:", "gives an RbRef") { board.doubled { 1 } }

    check("other encodings arrive as text", ['"é"'] * 4 + ['"€"', '"日本"']) do
      [*%w[ISO-8859-1 ISO-8859-15 UTF-16LE UTF-16BE].map { "é".encode(_1) }, "€".encode("Windows-1252"), "日本".encode("Shift_JIS")].map { Quest.text(_1) }
    end
    refuses("or are refused by name", ArgumentError, "UTF-32LE") { Quest.text("a".encode("UTF-32LE")) }
    refuses("as are their broken strings", ArgumentError, "EUC-JP") { Quest.text("\xA4".dup.force_encoding("EUC-JP")) }
    check("subclasses of Time and Set are data too", ["Set{1}", true]) do
      [Quest.set(Class.new(Set)[1]), Quest.time(Class.new(Time).at(0).utc).start_with?("1970-01-01")]
    end
    refuses("a Time that was never initialized is not", ArgumentError, "argument value") { Quest.time(Time.allocate) }
    check("a Path takes a String, and flags an Array", ['Path["a/b"]', "Quest::Status::All", "Quest::Status::None"]) do
      [Quest.path("a/b"), Quest.status(%i[asleep burning]), Quest.status([])]
    end
    refuses("JSON::Any takes only data", ArgumentError, "must be JSON::Any") { Quest.json([Object.new]) }
    RUBY
  data = "{ name: 'a', 'sizes' => [1, 2.5, nil, true] }"
  check "JSON::Any takes any data", Anyolite.eval(data, cast_to: JSON::Any).to_json, %({"name":"a","sizes":[1,2.5,null,true]})
  check "and so does YAML::Any", Anyolite.eval(data, cast_to: YAML::Any), YAML.parse("{name: a, sizes: [1, 2.5, null, true]}")
  Anyolite.eval("Link = Error = :mine")
  seen = Anyolite.call_rb_method_of_object(Quest::Orc.new("orc"), :instance_eval, ["[name, Link, Error]"])
  check "a String for instance_eval sees no names of the bridge", seen.inspect, %(["orc", :mine, :mine])
  filled = Anyolite.call_rb_method_of_object([1], :each_with_object, {["a"]}) { |n, list| Anyolite.call_rb_method_of_object(list, :push, {n}) }
  check "a Crystal block gets Ruby's own objects, not copies", filled.inspect, %(["a", 1])
  Anyolite.set_gv(:second, ->(label : String, item : Anyolite::RbRef) { item })
  check "and so does a proc's RbRef", Anyolite.eval("[].then { $second.call('a', _1).equal?(_1) }", cast_to: Bool), true
  cyclic = Array.new(2) { Anyolite.eval("[].tap { _1 << _1 }") }
  check "cyclic values are compared by identity", (cyclic * 2).to_set.size, 2
  Anyolite.wrap_instance_method(rb, Quest::Orc, "roar", absent)
  check "a method by hand that is not there", message_of { Anyolite.eval("Quest::Orc.new('o').roar") }, "Quest::Orc#roar: undefined method 'absent' for Quest::Orc"
  check "a wrong result names its method", message_of { Anyolite.call_rb_method_of_object(1, :to_s, cast_to: Int32) }, %(the result of to_s must be Int32, not String "1")
  check "or its variable", message_of { Anyolite.get_gv(:unset, cast_to: Int32) }, "$unset must be Int32, not nil"
end
