# The less common options of `wrap`, forms of annotations, and members of the interpreter.
require "./support"

@[Anyolite::ExcludeInstanceMethod("muted")]
class Instrument
  def tune
    440
  end
end

class Drum < Instrument
  class Stick
    LENGTH = 40

    def hit
      "stick"
    end
  end

  LENGTH = 1
  property beats = 0

  def initialize(@beats : Int32 = 0)
  end

  def hit
    "drum"
  end

  def muted
    "muted"
  end

  def roll
    (yield 1) + 1
  end

  def listening?
    !Anyolite.obtain_given_rb_block.nil?
  end

  @[Anyolite::ReturnNil]
  def rest
    1
  end

  def finalize
  end

  def self.<=(other : Int32)
    :crystal
  end

  @[Anyolite::Specialize([size : Int32 = 12])]
  def self.sized(size : Int32)
    size
  end

  def self.depth
    Anyolite.eval("Drum.inner_depth", cast_to: Int32)
  end

  def self.inner_depth
    Anyolite.get_interpreter_depth
  end

  def self.pointer
    Pointer(Int32).malloc(1, 7)
  end

  def self.address(pointer : Pointer(Int32))
    pointer.address.to_s
  end

  def self.any_pointer?(pointer : Pointer(Float64))
    !pointer.null?
  end

  def self.numbers(value : Array(Int32) | String)
    value
  end
end

@[Anyolite::IncludeInstanceMethod("muted")]
@[Anyolite::AddBlockArgInstanceMethod(roll, 1, Int32)]
@[Anyolite::StoreBlockArgInstanceMethod("listening?")]
class Drum
end

class Gong < Instrument
  def ==(other : Gong)
    true
  end
end

class Bell
  class_property made : Int32 = 0
  property pitch : Int32

  def initialize(base : Int32, &)
    @pitch = yield base
  end
end

check "the other backend's flag is not set", {{ flag?(:anyolite_implementation_mruby_3) }}, false

with_ruby do |rb|
  Anyolite.wrap(rb, Instrument, verbose: true)
  Anyolite.wrap(rb, Drum, instance_method_exclusions: ["hit"], constant_exclusions: [:LENGTH], connect_to_superclass: true)
  Anyolite.wrap(rb, Gong, include_ancestor_methods: false, wrap_equality_method: true)
  Anyolite.wrap_class(rb, Bell, "Bell")
  Anyolite.wrap_constructor(rb, Bell, [Int32], block_arg_number: 1, block_return_type: Int32)
  Anyolite.wrap_getter(rb, Bell, "note", pitch)
  Anyolite.wrap_setter(rb, Bell, "note=", pitch, Int32)
  Anyolite.wrap_class_getter(rb, Bell, "count", Bell.made)
  Anyolite.wrap_class_setter(rb, Bell, "count=", Bell.made, Int32)
  Anyolite.disable_program_execution
  Anyolite.eval(<<-'RUBY')
    drum = Drum.new
    check("exclusions do not reach nested types", [false, [:Stick], "stick", 40]) do
      [drum.respond_to?(:hit), Drum.constants, Drum::Stick.new.hit, Drum::Stick::LENGTH]
    end
    check("connect_to_superclass", Instrument) { Drum.superclass }
    check("include_ancestor_methods", [true, false]) { [Drum, Gong].map { _1.method_defined?(:tune, false) } }
    check("wrap_equality_method", [true, false]) { [Gong.new == Gong.new, Gong.new == 1] }
    check("instance-method forms, on a reopened type", ["muted", 3, true]) { [drum.muted, drum.roll { _1 * 2 }, drum.listening? {}] }
    check("ReturnNil on a def", nil) { drum.rest }
    check("a class method takes Specialize's parameters", 12) { Drum.sized }
    check("finalize, allocate and <= are skipped", [false, Class, true]) { [drum.respond_to?(:finalize), Drum.method(:allocate).owner, Drum <= Instrument] }
    refuses("a frozen object refuses its setters", FrozenError) { Drum.new.freeze.beats = 2 }
    check("a constructor by hand takes a block, and accessors come singly", [6, 7, 3]) do
      bell = Bell.new(3) { _1 * 2 }
      Bell.count = 3
      [bell.note, bell.tap { _1.note = 7 }.note, Bell.count]
    end
    check("a pointer prints its address, and its pointee is unchecked", [true, true]) do
      Drum.pointer.then { [_1.to_s == Drum.address(_1), Drum.any_pointer?(_1)] }
    end
    refuses("a bad element of a union's container is named", ArgumentError, "value[1] must be Int32") { Drum.numbers([1, "a"]) }
    check("depth counts nested calls", 2) { Drum.depth }
    refuses("no program can be started", NotImplementedError, "IO.popen") { IO.popen("true") }
    RUBY

  check "clear_error is accepted", rb.execute_script_line("1 + 1", clear_error: false).to_unsafe.to_s, "2"
  found = {"Kernel", "Absent"}.map { |name| Anyolite::RbModule.get_from_ruby_name(rb, name).try &.to_rb_obj.to_s }
  check "RbModule.get_from_ruby_name", found, {"Kernel", nil}
  check "RbRefTable.inspect", Anyolite::RbRefTable.inspect.matches?(/\AAnyolite::RbRefTable\(\d+ references\)\z/), true
  refs = Anyolite.eval("[nil, true, 1, 1.5, 's', :s, [], {}, Drum.new]", cast_to: Array(Anyolite::RbRef))
  spelled = refs.map do |ref|
    {ref.is_a_nil?, ref.is_a_bool?, ref.is_a_fixnum?, ref.is_a_float?, ref.is_a_string?, ref.is_a_symbol?, ref.is_a_array?, ref.is_a_hash?,
     ref.is_a_custom?, ref.is_a_undef?}.index(true)
  end
  check "every is_a_ spelling", {spelled, refs.index(&.is_an_array?)}, {(0..8).to_a, 6}
end

with_ruby do
  check "closing forgets wrapped types", Anyolite.eval("defined?(Drum)").is_nil?, true
end
