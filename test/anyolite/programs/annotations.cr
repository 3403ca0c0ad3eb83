require "./support"

@[Anyolite::ExcludeInstanceMethod("everywhere")]
class Object
end

@[Anyolite::RenameModule("Town")]
@[Anyolite::ExcludeConstant(SECRET)]
@[Anyolite::ExcludeConstant("Cellar")]
@[Anyolite::RenameConstant("OLD", NEW)]
@[Anyolite::RenameClassMethod("first", "second")]
@[Anyolite::ExcludeClassMethod(dropped)]
@[Anyolite::ReturnNilClassMethod(quiet)]
@[Anyolite::SpecializeClassMethod(pick, [n : Int32], [n : Int32 = 9])]
@[Anyolite::AddBlockArgClassMethod("doubled", 1, Int32)]
@[Anyolite::StoreBlockArgClassMethod(has_block?)]
module Village
  SECRET = 1
  OLD    = [1, 2]
  private HIDDEN = 3
  ITSELF = Village

  class Cellar
  end

  private class Attic
  end

  def self.first
    1
  end

  def self.dropped
  end

  def self.quiet
    1
  end

  def self.pick(n : Int32)
    n
  end

  def self.pick(text : String)
    text
  end

  def self.doubled
    2 * yield 4
  end

  def self.has_block?
    !Anyolite.obtain_given_rb_block.nil?
  end

  module Greets
    def greet
      "hello"
    end
  end

  module Tools
    extend self

    def hammer
      "bang"
    end
  end

  @[Anyolite::RenameClass("House")]
  @[Anyolite::RenameInstanceMethod(rooms, "room_count")]
  @[Anyolite::ExcludeInstanceMethod("leak")]
  @[Anyolite::SpecializeInstanceMethod(paint, nil)]
  @[Anyolite::ReturnNilInstanceMethod("ring")]
  @[Anyolite::WrapWithoutKeywordsInstanceMethod(extend_by, 5)]
  @[Anyolite::ForceKeywordArgInstanceMethod("big?")]
  @[Anyolite::DefaultOptionalArgsToKeywordArgs]
  class Building
    include Greets

    def self.kind
      name
    end

    def initialize(@rooms : Int32 = 2)
    end

    def rooms
      @rooms
    end

    def leak
    end

    def everywhere
    end

    @[Anyolite::Exclude]
    def secret
    end

    @[Anyolite::Rename("add")]
    def +(other : Int32)
      @rooms + other
    end

    def paint
      "white"
    end

    def paint(colour : String)
      colour
    end

    @[Anyolite::Specialize([size : Int32 | String, unit : Float64 = 1])]
    def measure(size : Int32, unit : Float64)
      "int #{unit}"
    end

    def measure(size : String, unit : Float64)
      "string #{unit}"
    end

    def ring
      1
    end

    def extend_by(a : Int32, b : Int32)
      a + b
    end

    def big?(than : Int32)
      @rooms > than
    end

    def rb_helper
    end

    def to_unsafe
      1
    end

    @[Anyolite::Specialize]
    def rb_wanted
      "wanted"
    end

    protected def guarded
    end

    private def hidden
    end
  end

  class Tower < Building
    @[Anyolite::Include]
    def leak
      "drip"
    end

    def extend_by(a : String)
      a
    end
  end

  @[Anyolite::IgnoreAncestorMethods]
  @[Anyolite::NoKeywordArgs]
  class Hut
    include Greets

    def own(n : Int32)
      n
    end
  end

  @[Anyolite::SpecifyGenericTypes([T])]
  class Crate(T)
    getter content : T

    def initialize(@content : T)
    end
  end

  alias IntCrate = Crate(Int32)
  alias Loose = Int32 | String
end

class Extra
  A = 1
  B = 2

  def self.one
    1
  end

  def self.two
    2
  end

  def three
    3
  end

  def four
    4
  end
end

enum Colour
  Red
  Green
end

alias TextCrate = Village::Crate(String)

module Geo
  def self.dist(a : Int32, b : Int32)
    (a - b).abs
  end

  def self.each_step
    yield 1
  end

  class Base
  end

  class Rect < Base
    class_property count : Int32 = 0
    property w : Int32

    def initialize(@w : Int32, @h : Int32)
    end

    def self.unit(scale : Int32)
      new(scale, scale)
    end

    def area
      @w * @h
    end

    def *(factor : Int32)
      area * factor
    end

    def grow(by : Int32, times : Int32)
      @w += by * times
    end

    def same?(other : Rect)
      area == other.area
    end

    def stored?
      !Anyolite.obtain_given_rb_block.nil?
    end
  end
end

with_ruby do |rb|
  Anyolite.wrap_module_with_methods(rb, Village)
  Anyolite.wrap(rb, TextCrate)
  shelf = Anyolite::RbModule.new(rb, "Shelf")
  Anyolite.wrap(rb, Extra, under: shelf, instance_method_exclusions: [:three], class_method_exclusions: ["one"], constant_exclusions: ["A"])
  Anyolite.wrap(rb, Extra)
  Anyolite.wrap_class_with_methods(rb, Colour, under: Village, use_enum_methods: true)
  Anyolite.eval(<<-'RUBY')
    house = Town::House.new
    check("RenameModule and RenameClass", ["Town::House", nil]) { [house.class.name, defined?(Village)] }
    check("constants: excluded, private and renamed", %i[Colour Greets House Hut ITSELF IntCrate NEW Tools Tower]) { Town.constants.sort }
    check("constants are converted once", [[1, 2], true, Town]) { [Town::NEW, Town::NEW.equal?(Town::NEW), Town::ITSELF] }
    check("class-method forms", [1, false, nil, 9, 10, true]) do
      [Town.second, Town.respond_to?(:dropped), Town.quiet, Town.pick, Town.doubled { _1 + 1 }, Town.has_block? {}]
    end
    refuses("Specialize narrows", ArgumentError, "must be Int32") { Town.pick("a") }
    check("Rename, also of an operator", [2, 3, false]) { [house.room_count, house.add(1), house.respond_to?(:+)] }
    check("what is hidden", []) { %i[rooms leak secret everywhere rb_helper to_unsafe guarded hidden].select { house.respond_to?(_1) } }
    check("a specialized rb_ method is shown", "wanted") { house.rb_wanted }
    check("Specialize on the type, with no parameters", ["white", ArgumentError]) { [house.paint, (house.paint("red") rescue $!.class)] }
    check("new parameters reach several overloads", ["int 1.0", "string 2.0"]) { [house.measure(1), house.measure(size: "a", unit: 2)] }
    check("ReturnNil", nil) { house.ring }
    check("keyword annotations leave both forms", [3, 3, true, true]) { [house.extend_by(1, 2), house.extend_by(a: 1, b: 2), house.big?(1), house.big?(than: 1)] }
    check("a module's methods are copied to includers", ["hello", []]) { [house.greet, Town::Greets.instance_methods] }
    check("extend self", "bang") { Town::Tools.hammer }
    tower = Town::Tower.new(9)
    check("a subclass keeps its superclass and constructor", [Town::House, 9, "Village::Tower"]) { [Town::Tower.superclass, tower.room_count, Town::Tower.kind] }
    check("Include cancels an exclusion", "drip") { tower.leak }
    check("inherited overloads stay", [3, "a"]) { [tower.extend_by(1, 2), tower.extend_by("a")] }
    check("IgnoreAncestorMethods and NoKeywordArgs", [false, 1]) { Town::Hut.new.then { [_1.respond_to?(:greet), _1.own(1)] } }
    check("an alias names a generic instance", [1, "a", "TextCrate"]) { [Town::IntCrate.new(1).content, TextCrate.new("a").content, TextCrate.name] }
    check("under, and exclusions", [[:B], [:two], false, 4]) do
      [Shelf::Extra.constants, Shelf::Extra.singleton_methods(false) & %i[one two], Shelf::Extra.new.respond_to?(:three), Shelf::Extra.new.four]
    end
    check("a known type is skipped", nil) { defined?(::Extra) }
    check("use_enum_methods", 1) { Town::Colour::Green.to_i }
    RUBY
  Anyolite.wrap(rb, Extra, overwrite: true)
  check "overwrite", Anyolite.eval("Extra.new.three + Extra.one", cast_to: Int32), 4

  Anyolite.wrap_module(rb, Geo, "Plane")
  Anyolite.wrap_class(rb, Geo::Base, "Figure", under: Geo)
  Anyolite.wrap_class(rb, Geo::Rect, "Box", under: Geo, superclass: Geo::Base)
  Anyolite.wrap_constructor_with_keywords(rb, Geo::Rect, [h : Int32 = 1], [Int32])
  Anyolite.wrap_constructor(rb, Geo::Base)
  Anyolite.wrap_instance_method(rb, Geo::Rect, "size", area)
  Anyolite.wrap_instance_method(rb, Geo::Rect, "quietly", area, return_nil: true)
  Anyolite.wrap_instance_method(rb, Geo::Rect, "*", Anyolite::Empty, Int32, operator: "*")
  Anyolite.wrap_instance_method(rb, Geo::Rect, "alike?", same, [other : Rect], operator: "?", context: Geo)
  Anyolite.wrap_instance_method(rb, Geo::Rect, "stored?", stored?, store_block_arg: true)
  Anyolite.wrap_instance_method_with_keywords(rb, Geo::Rect, "grow", grow, [times : Int32 = 1, by : Int32 = 2])
  Anyolite.wrap_class_method(rb, Geo::Rect, "unit", Geo::Rect.unit, [scale : Int32 = 1])
  Anyolite.wrap_class_method_with_keywords(rb, Geo::Rect, "square", Geo::Rect.unit, [scale : Int32])
  Anyolite.wrap_module_function(rb, Geo, "dist", Geo.dist, [Int32, Int32])
  Anyolite.wrap_module_function(rb, Geo, "step", Geo.each_step, block_arg_number: 1, block_return_type: String | Int32)
  Anyolite.wrap_module_function_with_keywords(rb, Geo, "far", Geo.dist, [b : Int32 = 100], [Int32])
  Anyolite.wrap_property(rb, Geo::Rect, "width", w, Int32)
  Anyolite.wrap_class_property(rb, Geo::Rect, "count", Geo::Rect.count, Int32)
  Anyolite.wrap_constant(rb, Geo, "ORIGIN", [0, 0])
  Anyolite.wrap_constant_under_class(rb, Geo::Rect, "SIDES", 4)
  Anyolite.eval(<<-'RUBY')
    box = Plane::Box.new(2, h: 3)
    check("wrap_class shows no members", [Plane::Figure, false, Plane::Figure]) { [Plane::Box.superclass, box.respond_to?(:area), Plane::Figure.new.class] }
    check("methods by hand", [6, nil, 12, true, true]) { [box.size, box.quietly, box * 2, box.alike?(Plane::Box.new(6)), box.stored? {}] }
    check("keywords by hand, with their defaults", [4, 19]) { [box.grow, box.grow(by: 5, times: 3)] }
    check("class methods by hand", [1, 9]) { [Plane::Box.unit.size, Plane::Box.square(scale: 3).size] }
    check("module functions by hand", [3, "1", 99]) { [Plane.dist(1, 4), Plane.step(&:to_s), Plane.far(1)] }
    check("properties by hand", [7, 2]) { box.width = 7; Plane::Box.count += 2; [box.width, Plane::Box.count] }
    check("constants by hand", [[0, 0], 4]) { [Plane::ORIGIN, Plane::Box::SIDES] }
    RUBY
end
