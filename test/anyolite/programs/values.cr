require "./support"
require "big"
require "bit_array"

module Wire
  enum Level
    Low
    VeryHigh = 10

    def loud?
      very_high?
    end
  end

  @[Flags]
  enum Mode
    Read
    Write
  end

  record Point, x : Int32, y : Int32

  class Shape
    def self.sides
      0
    end
  end

  class Square < Shape
    def self.sides
      4
    end
  end

  alias Tree = Int32 | Array(Tree)

  {% for name, type in {i8: Int8, u8: UInt8, i64: Int64, u64: UInt64, i128: Int128, u128: UInt128, f32: Float32, f64: Float64, char: Char,
                        string: String, symbol: Symbol, bytes: Bytes, time: Time, regex: Regex, level: Level, tree: Tree, big: BigInt} %}
    def self.{{ name }}(value : {{ type }})
      value
    end
  {% end %}

  def self.bytesize(text : String)
    text.bytesize
  end

  def self.pair(value : {Int32, String})
    {value[1], value[0]}
  end

  def self.named(value : {name: String, age: Int32})
    {age: value[:age] + 1, name: value[:name]}
  end

  def self.range(value : Range(Int32, Int32?))
    value
  end

  def self.set(value : Set(Int32))
    value << 9
  end

  def self.grow(list : Array(Int32))
    list << 0
  end

  def self.keyed(table : Hash(Point, Symbol))
    table[Point.new(1, 2)]
  end

  def self.matches?(pattern : Regex | String, text : String)
    pattern.is_a?(Regex) && pattern.matches?(text)
  end

  def self.year(time : Time)
    {time.year, time.hour, time.utc?}
  end

  def self.sides(shape : Shape.class)
    shape.sides
  end

  def self.square_class
    Square
  end

  def self.cyclic
    list = [] of Tree
    list << list
  end

  def self.bits
    BitArray.new(3).tap { |bits| bits[1] = true }
  end

  def self.count(bits : BitArray)
    bits.count(true)
  end

  def self.deque
    Deque{1, 2}
  end

  def self.sums(deque : Deque(Int32), slice : Slice(Float64), fixed : Int32[2])
    {deque.sum, slice.sum, fixed.sum}
  end

  def self.iterator
    (1..3).each.map { |n| n * 2 }
  end

  def self.pointer
    Pointer(Int32).malloc(1, 7)
  end

  def self.read(pointer : Pointer(Int32))
    pointer.value
  end

  KEPT = [] of Int32 -> Int32

  def self.keep(step : Int32 -> Int32)
    KEPT << step
    step
  end

  def self.run_kept
    KEPT.map &.call(5)
  end

  def self.adder(n : Int32)
    ->(x : Int32) { x + n }
  end
end

with_ruby do |rb|
  Anyolite.wrap(rb, Wire)
  Anyolite.eval(<<-'RUBY')
    require "set"
    limits = { i8: [-128, 127], u8: [0, 255], i64: [-2**63, 2**63 - 1], u64: [0, 2**64 - 1], i128: [-2**127, 2**127 - 1], u128: [0, 2**128 - 1] }
    check("every width, to its limits", limits) { limits.to_h { |name, ends| [name, ends.map { Wire.send(name, _1) }] } }
    check("one past a limit is a RangeError", [RangeError]) do
      limits.flat_map { |name, (low, high)| [low - 1, high + 1].map { |n| Wire.send(name, n) rescue $!.class } }.uniq
    end
    check("a BigInt is an Integer", [1, -3**200]) { [1, -3**200].map { Wire.big(_1) } }
    check("floats", [2.0, -0.0, Float::INFINITY, Float::NAN, 1e300]) { [2, -0.0, Float::INFINITY, Float::NAN, 1e300].map { Wire.f64(_1) } }
    check("Float32 is widened", 0.10000000149011612) { Wire.f32(0.1) }
    refuses("Float32 overflow", RangeError, "Float32") { Wire.f32(1e300) }
    check("a Char is a first character", %w[😀 a]) { [Wire.char("😀"), Wire.char("abc")] }
    refuses("an empty String is no Char", ArgumentError, "must be Char") { Wire.char("") }
    check("strings keep NUL and invalid bytes", ["a\0é".bytes, [97, 255], 2]) { [Wire.string("a\0é").bytes, Wire.string("a\xFF").bytes, Wire.bytesize("a\xFF")] }
    check("strings arrive as UTF-8", [Encoding::UTF_8]) { ["a", "é", "\xFF"].map { Wire.string(_1).encoding }.uniq }
    check("symbols, also those that Crystal never wrote", :"néw one") { Wire.symbol(:"néw one") }
    check("Bytes are a binary String", [(0..255).to_a, Encoding::BINARY]) { Wire.bytes((0..255).to_a.pack("C*")).then { [_1.bytes, _1.encoding] } }
    check("a Tuple is an Array", ["a", 1]) { Wire.pair([1, "a"]) }
    refuses("of the right size", ArgumentError, "Array of size 1") { Wire.pair([1]) }
    check("a NamedTuple is a Hash with Symbol keys", { age: 4, name: "n" }) { Wire.named({ name: "n", age: 3 }) }
    refuses("with the right keys", ArgumentError, "with the keys :name") { Wire.named({ name: "n" }) }
    check("ranges", [1..2, 1...2, (1..)]) { [1..2, 1...2, (1..)].map { Wire.range(_1) } }
    check("sets", [Set[1, 9], Set[2, 9]]) { [Wire.set(Set[1]), Wire.set([2, 2])] }
    check("containers are copies", [[1], [1, 0]]) { [1].then { [_1, Wire.grow(_1)] } }
    check("Hash keys use Crystal's equality", :here) { Wire.keyed({ Wire::Point.new(1, 2) => :here }) }
    moment = Time.at(1_700_000_000, 123_456_789, :nsec, in: "+02:00")
    check("a Time keeps its nanoseconds and offset", [true, 7200, 123_456_789]) { Wire.time(moment).then { [_1 == moment, _1.utc_offset, _1.nsec] } }
    check("and whether it is UTC", [[2023, 0, false], [2023, 22, true]]) { [Wire.year(moment), Wire.year(moment.getutc)] }
    check("a Regex keeps its options", [/a.b/, /a.b/mi, /a b/x]) { [/a.b/, /a.b/mi, /a b/x].map { Wire.regex(_1) } }
    check("also in a union", [true, false]) { [Wire.matches?(/A/i, "a"), Wire.matches?("a", "a")] }
    check("classes", [4, 0, Wire::Square]) { [Wire.sides(Wire::Square), Wire.sides(Wire::Shape), Wire.square_class] }
    check("a recursive alias", [1, [2, [[3]]]]) { Wire.tree([1, [2, [[3]]]]) }
    refuses("a cyclic value from Crystal", ArgumentError, "contains itself") { Wire.cyclic }
    check("a cyclic or very deep value from Ruby raises", [ArgumentError, ArgumentError]) do
      [[].tap { _1 << _1 }, (1..100_000).inject([]) { |inner, _| [inner] }].map { Wire.tree(_1) rescue $!.class }
    end

    level = Wire::Level
    check("enum members are constants", [true, 10, "VeryHigh"]) { [level::Low.is_a?(level), level::VeryHigh.value, level::VeryHigh.to_s] }
    check("an enum parameter takes a Symbol", true) { Wire.level(:very_high) == level::VeryHigh }
    refuses("of a member", ArgumentError, ":low, :very_high") { Wire.level(:middle) }
    refuses("and no Integer", ArgumentError, "must be Wire::Level") { Wire.level(0) }
    check("enum predicates and methods", [true, false, true]) { [level::Low.low?, level::Low.loud?, level::VeryHigh.very_high?] }
    check("an enum's new is unchecked", [true, 5]) { [level.new(10) == level::VeryHigh, level.new(5).value] }
    check("enums are keys, and are ordered", [1, -1, false]) { [{ level::Low => 1 }[level.new(0)], level::Low <=> level::VeryHigh, level::Low == 0] }
    check("flags add None and All", [0, 3]) { [Wire::Mode::None.value, Wire::Mode::All.value] }

    bits = Wire.bits
    check("a type is wrapped when it first crosses", ["BitArray", 3, true]) { [bits.class.name, bits.size, bits[1]] }
    check("and goes back as itself", 2) { bits[0] = true; Wire.count(bits) }
    check("Ruby's Enumerable wins", [[true, 0], Enumerable, 2]) { [bits.each_with_index.first, bits.method(:map).owner, bits.count(true)] }
    check("a generic instance", ["Deque(Int32)", [0, 1, 2]]) { Wire.deque.then { [_1.class.name, _1.unshift(0).to_a] } }
    check("other sequences take an Array too", [3, 1.5, 7]) { Wire.sums(Wire.deque, [1, 0.5], [3, 4]) }
    check("an Iterator", [2, 4, 6]) { Wire.iterator.to_a }
    check("pointers are opaque", [AnyolitePointer, 7, true]) { Wire.pointer.then { [_1.class, Wire.read(_1), _1 == _1.dup] } }
    refuses("and come only from Crystal", RuntimeError) { AnyolitePointer.new }

    double = ->(n) { n * 2 }
    check("a callable goes in as a Proc and comes back", true) { Wire.keep(double).equal?(double) }
    check("so does a Method, and a Crystal Proc", [10, 15, 6]) { Wire.keep(3.method(:*)); Wire.keep(Wire.adder(1)); GC.start; Wire.run_kept }
    check("a Crystal Proc is a Ruby one", [Proc, [3, 4]]) { [Wire.adder(2).class, [1, 2].map(&Wire.adder(2))] }
    refuses("which checks its arguments", ArgumentError, "must be Int32") { Wire.adder(2).call("a") }
    RUBY
end
