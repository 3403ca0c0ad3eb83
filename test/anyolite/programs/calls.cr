require "./support"

module Probe
  class Lamp
    def shine(on : String)
      "light on #{on}"
    end

    def wrapper
      Anyolite.self_in_rb
    end

    def ask_class
      Anyolite.call_rb_class_method(:maker, ["x"], cast_to: String)
    end
  end

  class Torch < Lamp
  end

  def self.kinds(ref : Anyolite::RbRef)
    {nil: ref.is_nil?, bool: ref.is_bool?, fixnum: ref.is_fixnum?, float: ref.is_float?, string: ref.is_string?, symbol: ref.is_symbol?,
     array: ref.is_array?, hash: ref.is_hash?, custom: ref.is_custom?, undef: ref.is_undef?}.to_h.select { |_, yes| yes }.keys
  end

  def self.string?(ref : Anyolite::RbRef)
    ref.is_a_string?
  end

  def self.lamp(ref : Anyolite::RbRef)
    ref.is_a_custom?(Lamp) ? Anyolite.cast_to_crystal(ref, Lamp) : nil
  end

  def self.rename(ref : Anyolite::RbRef, new_name : String)
    return unless ref.is_a_custom?(Person)
    Anyolite.get_iv(ref, :name, cast_to: String).tap { Anyolite.set_iv(ref, :name, new_name) }
  end

  def self.echo(ref : Anyolite::RbRef)
    ref
  end

  def self.reversed(refs : Array(Anyolite::RbRef))
    refs.reverse
  end

  def self.either(value : String | Anyolite::RbRef)
    value.class.name
  end

  def self.depth
    Anyolite.get_interpreter_depth
  end
end

check "the implementation", {Anyolite.implementation, {{ flag?(:anyolite_implementation_ruby_3) }}}, {:mri, true}
check "calls need an interpreter", raised { Anyolite.eval("1") }, "Anyolite::InterpreterClosed"

with_ruby do |rb|
  Anyolite.wrap(rb, Probe)
  Anyolite.disable_program_execution
  Anyolite.eval(<<-'RUBY')
    Person = Struct.new(:unused) do
      attr_accessor :name
    end

    class Counter
      @@count = 5
      def self.add(a, b = 0, scale: 1) = (a + b) * scale
      def self.count = @@count
      def self.keep(&block) = $kept = block
    end

    class Probe::Lamp
      def self.maker(suffix) = "made #{suffix}"
    end
    check("an RbRef knows its kind", %i[nil bool fixnum fixnum float string symbol array hash custom].map { [_1] } << []) do
      [nil, true, 1, 2**80, 1.0, "s", :s, [], {}, Probe::Lamp.new, Object.new].map { Probe.kinds(_1) }
    end
    check("in both spellings", [true, false]) { [Probe.string?("a"), Probe.string?(1)] }
    torch = Probe::Torch.new
    check("is_a_custom? is kind-of, and the cast keeps identity", [true, nil]) { [Probe.lamp(torch).equal?(torch), Probe.lamp("x")] }
    check("a constant that only Ruby defines", ["Ada", "Bo", nil]) do
      person = Person.new.tap { _1.name = "Ada" }
      [Probe.rename(person, "Bo"), person.name, Probe.rename(torch, "x")]
    end
    check("an RbRef keeps identity, also of data", [true]) { [+"s", [], {}, 1..2, Object.new, torch, Probe].map { Probe.echo(_1).equal?(_1) }.uniq }
    check("also inside an Array", true) { text = +"s"; Probe.reversed([text, 1]).last.equal?(text) }
    check("a nearer member of a union wins over RbRef", %w[String Anyolite::RbRef]) { [Probe.either("a"), Probe.either(1)] }
    check("self_in_rb", true) { torch.wrapper.equal?(torch) }
    check("call_rb_class_method", "made x") { torch.ask_class }
    check("depth counts calls into Ruby", 1) { Probe.depth }
    RUBY

  check "eval gives an RbRef", Anyolite.eval("1").class, Anyolite::RbRef
  check "cast_to", Anyolite.eval("{ 'a' => [1, nil] }", cast_to: Hash(String, Array(Int32?))), {"a" => [1, nil]}
  check "cast_to a union or an abstract number", {Anyolite.eval("1", cast_to: String | Int32), Anyolite.eval("1", cast_to: Int).class}, {1, Int64}
  check "context", Anyolite.eval("Probe::Lamp.new", cast_to: Lamp, context: Probe).class, Probe::Lamp
  lamps = Anyolite.eval("{ 1 => [Probe::Torch.new] }", cast_to: Hash(Int, Array(Lamp | Float)?), context: Probe::Torch)
  check "both reach every name in the type", lamps.class, Hash(Int64, Array(Probe::Lamp | Float64)?)
  check "a failed cast", {raised { Anyolite.eval("'a'", cast_to: Int32) }, raised { Anyolite.eval("300", cast_to: UInt8) }}, {"ArgumentError", "RangeError"}
  rb.execute_script_line("local = 1")
  check "locals do not persist", Anyolite.cast_to_crystal(rb.execute_script_line("defined?(local)").value, String?), nil
  check "depth outside Ruby", rb.depth, 0

  check "a Crystal value as the receiver", Anyolite.call_rb_method_of_object("ab", :*, [2], cast_to: String), "abab"
  check "a Crystal object as the receiver", Anyolite.call_rb_method_of_object(Probe::Lamp.new, "shine", ["me"], cast_to: String), "light on me"
  check "a class by name, with kwargs", Anyolite.call_rb_method_of_class("Counter", :add, [1, 2], kwargs: {scale: 10}, cast_to: Int32), 30
  check "a wrapped class", Anyolite.call_rb_method_of_class(Probe::Lamp, "maker", {"y"}, cast_to: String), "made y"
  square = Anyolite.eval("proc { |n| n * n }")
  check "block: takes an RbRef", Anyolite.call_rb_method_of_object([2, 3], :map, nil, square, cast_to: Array(Int32)), [4, 9]
  check "call_rb_block", Anyolite.call_rb_block(square, [5], cast_to: Int32), 25
  check "call_rb_block(nil) raises", raised { Anyolite.call_rb_block(nil) }, "ArgumentError"
  labels = Anyolite.call_rb_method_of_object({"a" => 1}, :map, cast_to: Array(String)) { |key, value| "#{key}=#{value}" }
  check "a Crystal block", labels, ["a=1"]
  calls = 0
  Anyolite.call_rb_method_of_class("Counter", :keep) { calls += 1 }
  check "which Ruby may keep", Anyolite.eval("GC.start; $kept.call; $kept.call", cast_to: Int32), 2
  check "responds", {Anyolite.does_obj_respond_to(square, :call), Anyolite.does_class_respond_to("Counter", "nope")}, {true, false}
  check "get_rb_class_obj_of", Anyolite.get_rb_class_obj_of(Probe::Lamp).to_s, "Probe::Lamp"

  list = Anyolite.create_rb_ref([1])
  Anyolite.call_rb_method_of_object(list, :push, [2])
  check "create_rb_ref holds one Ruby object", {Anyolite.cast_to_crystal(list, Array(Int32)), list.inspect}, {[1, 2], "[1, 2]"}
  check "RbRefs of one object are equal", {Anyolite.eval("$kept"), Anyolite.eval("$kept"), list}.to_set.size, 2

  object = Anyolite.eval("Object.new")
  Anyolite.set_iv(object, "@q", 1)
  check "instance variables, with or without the sigil", {Anyolite.get_iv(object, :q, cast_to: Int32), Anyolite.get_iv(object, :r).is_nil?}, {1, true}
  Anyolite.set_cv("Counter", :count, Anyolite.get_cv("Counter", "@@count", cast_to: Int32) + 1)
  check "class variables", {Anyolite.eval("Counter.count", cast_to: Int32), Anyolite.get_cv(Probe::Lamp, :unset).is_nil?}, {6, true}
  Anyolite.set_gv("answer", [4, 2])
  check "a global round-trips", {Anyolite.eval("$answer.join", cast_to: String), Anyolite.get_gv("$answer", cast_to: Array(Int32))}, {"42", [4, 2]}

  outer = Anyolite::RbModule.new(rb, "Outer")
  base = Anyolite::RbClass.new(rb, "Base", under: outer)
  Anyolite::RbClass.new(rb, "Derived", base, outer)
  check "RbClass and RbModule", Anyolite.eval("Outer::Derived.superclass.name", cast_to: String), "Outer::Base"
  found = {"Base", "Absent"}.map { |name| Anyolite::RbClass.get_from_ruby_name(rb, name, outer).try &.to_rb_obj.to_s }
  check "get_from_ruby_name", found, {"Outer::Base", nil}

  table = Anyolite::RbRefTable
  before = table.number_of_references
  held = Array.new(50) { Anyolite.eval("Object.new") }
  Anyolite.eval("$lamps = Array.new(20) { Probe::Lamp.new }; nil")
  check "handles of both directions are counted", (table.number_of_references - before).in?(65..75), true
  held.each &.release
  Anyolite.eval("$lamps.clear; 1000.times { Probe.string?(Object.new) }")
  check "released and unkept handles are gone", table.number_of_references - before < 10, true
  check "a released RbRef raises", raised { held[0].is_nil? }, "Anyolite::StaleHandle"
  Anyolite.eval("$kept").release
  check "others that hold the object keep it", Anyolite.call_rb_block(Anyolite.eval("$kept"), cast_to: Int32), 3
  table.set_option(:logging)
  table.unset_option(:pedantic)
  check "options", {:warnings, :pedantic, :logging}.map { |option| table.option_active?(option) }, {true, false, true}
  check "the current interpreter", table.get_current_interpreter.same?(rb), true
end
