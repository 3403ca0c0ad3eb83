require "./support"

module Kit
  class Pen
    property width = 1.5
    @label : String
    @size : Int64

    def initialize(@label, @size = 3_i64)
    end

    def self.new(other : Pen)
      new("copy of #{other.describe}")
    end

    def describe
      "#{@label} #{@size}"
    end

    def +(other : Int32)
      @size + other
    end

    def -
      -@size
    end

    def [](row : Int32, column : Int32 = 0)
      row * 10 + column
    end

    def wide?(than : Int32)
      @size > than
    end
  end

  def self.rect(width : Int32, height : Int32 = 2, filled : Bool = false, note : String? = nil)
    {width, height, filled, note}
  end

  def self.show(value : Int32)
    "int"
  end

  def self.show(value : Int64)
    "long"
  end

  def self.show(value : Float64)
    "float"
  end

  def self.show(value : String, times : Int32 = 1)
    value * times
  end

  def self.show(value : Array(Int32))
    "ints"
  end

  def self.show(value : Array(String))
    "strings"
  end

  def self.loose(value : Float64)
    "float"
  end

  def self.loose(value)
    "anything"
  end

  def self.type_of(value)
    typeof(value).to_s
  end

  def self.twice(value)
    value + value
  end

  def self.shout(words)
    words.map(&.upcase)
  end

  def self.widths(pens)
    pens.map(&.width)
  end

  def self.tagged(tags = [] of Symbol, counts = {} of Symbol => Float64)
    {typeof(tags).to_s, typeof(counts).to_s}
  end

  def self.first_of(items : Array(T)) : T forall T
    items.first
  end

  def self.total_of(items : Enumerable(Int32))
    items.sum
  end

  def self.gather(head : String, *rest, glue : String = ",")
    head + rest.join(glue)
  end

  def self.total(*numbers : Int32)
    numbers.sum
  end

  def self.options(**given)
    given
  end

  def self.move(to place : String, *, speed : Int32)
    "#{place} at #{speed}"
  end

  def self.configure(settings : Hash(Symbol, Int32))
    settings.values.sum
  end

  def self.member(value : Int32 | Float64 | String | Nil)
    value.class.to_s
  end

  def self.word(text : String)
    text
  end

  def self.abstract_numbers(whole : Int, real : Float, any : Number)
    [whole.class.to_s, real.class.to_s, any.class.to_s]
  end

  def self.nothing(value : Nil)
    value
  end

  def self.nested(table : Hash(String, Array(UInt8)))
    table.size
  end

  def self.broken
    1.missing
  end

  def self.unusable(thing : NoSuchType)
    thing
  end
end

with_ruby do |rb|
  Anyolite.wrap(rb, Kit)
  Anyolite.eval(<<-'RUBY')
    check("by position", [1, 5, true, "n"]) { Kit.rect(1, 5, true, "n") }
    check("by keyword, in any order", [1, 2, false, "n"]) { Kit.rect(note: "n", width: 1) }
    check("by both", [1, 2, true, nil]) { Kit.rect(1, filled: true) }
    check("defaults of false and nil are optional", [1, 2, false, nil]) { Kit.rect(1) }
    refuses("an unknown keyword is named", ArgumentError, "Kit.rect", "unknown keyword: :hieght", ":height") { Kit.rect(1, hieght: 2) }
    refuses("a missing argument is named", ArgumentError, "given 0, expected 1..4", "width") { Kit.rect }
    refuses("too many arguments", ArgumentError, "given 5, expected 1..4") { Kit.rect(1, 2, true, nil, 5) }
    refuses("one argument given twice", ArgumentError, "width is given both") { Kit.rect(1, width: 2) }
    refuses("a wrong type", ArgumentError, 'Kit.rect: argument height must be Int32, not String "2"') { Kit.rect(1, "2") }
    refuses("a Float is no Integer", ArgumentError, "not Float 1.0") { Kit.rect(1.0) }
    refuses("a Bool takes only true and false", ArgumentError, "filled must be Bool, not nil") { Kit.rect(1, 2, nil) }
    refuses("an integer that does not fit", RangeError, "width", "2147483648 does not fit in Int32") { Kit.rect(2**31) }
    refuses("the element at fault is named", RangeError, 'table["a"][1]: 256') { Kit.nested({ "a" => [1, 256] }) }
    refuses("a non-container for a container", ArgumentError, "not Integer 3") { Kit.nested(3) }

    check("overloads go by the values", %w[int long float aa ints strings]) do
      [Kit.show(1), Kit.show(2**40), Kit.show(1.0), Kit.show("a", times: 2), Kit.show([1]), Kit.show(["a"])]
    end
    check("a cached choice does not stick", %w[long int long int]) { [2**40, 1, 2**40, 1].map { Kit.show(_1) } }
    refuses("no overload: they are listed", ArgumentError, "takes (true)", " - show(value : Int32)", "times : Int32 = 1") { Kit.show(true) }
    refuses("no overload has the keyword", ArgumentError, "unknown keyword: :tims") { Kit.show("a", tims: 1) }
    check("an untyped overload beats a change of kind", %w[float anything]) { [Kit.loose(1.5), Kit.loose(1)] }

    check("untyped parameters take the value's own type", ["Int32", "Int64", "UInt64", "Float64", "Symbol", "Nil", "Kit::Pen", "Anyolite::RbRef"]) do
      [1, 2**40, 2**63, 1.0, :a, nil, Kit::Pen.new("p"), Object.new].map { Kit.type_of(_1) }
    end
    check("and so do containers", ["Array(Int32 | String)", "Hash(String, Array(Float64))", "Range(Int32, Nil)"]) do
      [[1, "a"], { "a" => [1.5] }, (1..)].map { Kit.type_of(_1) }
    end
    check("a method is typed once for each type", [8, "haha", [1, 1], 3.0]) { [4, "ha", [1], 1.5].map { Kit.twice(_1) } }
    refuses("a type that the body cannot take", ArgumentError, "Kit.twice cannot be called with (Nil)", "undefined method '+'") { Kit.twice(nil) }
    check("an empty Array may be one of Strings, or what an earlier call gave", [[], [1.5], []]) do
      [Kit.shout([]), Kit.widths([Kit::Pen.new("p")]), Kit.widths([])]
    end
    check("or what the default is", [["Array(Symbol)", "Hash(Symbol, Float64)"], "Array(Int32)"]) { [Kit.tagged([], {}), Kit.tagged([1]).first] }
    check("free variables", [1, "a"]) { [Kit.first_of([1, 2]), Kit.first_of(%w[a b])] }
    check("a module restriction", [3, 6]) { [Kit.total_of([1, 2]), Kit.total_of(1..3)] }
    check("splats", ["a", "a1-b", 6]) { [Kit.gather("a"), Kit.gather("a", 1, "b", glue: "-"), Kit.total(1, 2, 3)] }
    check("double splats, whatever the names hold", { a: 1, "b \"\#{c}": "x" }) { Kit.options(a: 1, "b \"\#{c}": "x") }
    check("external names", "Oslo at 3") { Kit.move(to: "Oslo", speed: 3) }
    refuses("a named-only parameter", ArgumentError, "missing keyword: :speed") { Kit.move("Oslo") }
    check("keywords as a last Hash", 3) { Kit.configure(a: 1, b: 2) }

    check("the exact member of a union wins", %w[Int32 Float64 String Nil Float64]) { [1, 1.0, "a", nil, 2**40].map { Kit.member(_1) } }
    check("a Symbol for a String has no colon", %w[a String]) { [Kit.word(:a), Kit.member(:a)] }
    check("Int, Float and Number", %w[Int64 Float64 Float64]) { Kit.abstract_numbers(1, 2, 3) }
    check("Nil alone takes anything", nil) { Kit.nothing(5) }

    pen = Kit::Pen.new("nib", 4)
    check("an untyped @x takes the variable's type", ["nib 4", 2.0]) { pen.width = 2; [pen.describe, pen.width] }
    check("self.new is a constructor too", "copy of nib 4 3") { Kit::Pen.new(pen).describe }
    check("operators, by position or keyword", [5, -4, 12, 30, true]) { [pen + 1, -pen, pen[1, 2], pen[row: 3], pen.wide?(than: 1)] }
    check("a block that is not wanted is ignored", "a") { Kit.word("a") { raise "called" } }
    refuses("a body that does not compile", Zoisite::CompileError, "undefined method 'missing'") { Kit.broken }
    check("a method that cannot be exposed is left out", false) { Kit.respond_to?(:unusable) }
    RUBY
end
