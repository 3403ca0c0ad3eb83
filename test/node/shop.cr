# The library that the tests of `import` and of its generated types share.
require "json"

LIMIT = 3

# Says hello.
def greet(first_name : String, greeting : String = "hello", mark : String = "") : String
  "#{greeting} #{first_name}#{mark}"
end

def tally(words : Array(String)) : Hash(String, Int32)
  words.tally
end

def total_of(prices : Hash(String, Int32), tax : Int32 = 0) : Int32
  prices.values.sum + tax
end

def adder(step : Int32) : Int32 -> Int32
  ->(number : Int32) { number + step }
end

def apply(number : Int32, action : Int32 -> Int32) : Int32
  action.call(number)
end

def or_none(text : String?) : String
  text || "none"
end

def delete(count : Int32) : Int32
  -count
end

def nap(seconds : Float64) : String
  sleep seconds.seconds
  "rested"
ensure
  Shop.log << "woke"
end

def mean(samples : Array(Float64)) : Float64
  samples.sum / samples.size
end

module Shop
  class_getter log = [] of String
  class_property currency = "EUR"

  enum Size
    Small
    ExtraLarge
  end

  record Line, label : String, unit_cents : Int32 do
    def double : Line
      copy_with(unit_cents: unit_cents * 2)
    end
  end

  FREE = Line.new("air", 0)

  class SoldOut < Exception
  end

  module Weighed
  end

  abstract class Holder
    abstract def empty? : Bool
  end

  # Holds what a customer has picked.
  class Basket < Holder
    include Enumerable(Line)
    include Weighed

    # Who carries it.
    property owner_name : String
    getter size_class : Size
    property? open = true
    property partner : Basket? = nil
    @lines = [] of Line

    def initialize(@owner_name : String, @size_class : Size = :small)
    end

    def self.for_guest : Basket
      new("guest")
    end

    # Adds a line.
    def add_item(label : String, unit_cents : Int32 = 1, count : Int32 = 1) : self
      raise SoldOut.new("no #{label}") if label == "eggs"
      count.times { @lines << Line.new(label, unit_cents) }
      self
    end

    def add_line(line : Line) : self
      tap { @lines << line }
    end

    def empty? : Bool
      @lines.empty?
    end

    def each(& : Line ->) : Nil
      @lines.each { |line| yield line }
    end

    def total(start : Int32 = 0, & : Line -> Int32) : Int32
      @lines.sum(start) { |line| yield line }
    end

    def [](index : Int32) : Line
      @lines[index]
    end

    def by_label : Hash(String, Line)
      @lines.index_by(&.label)
    end

    def to_s(io : IO) : Nil
      io << "basket of " << owner_name
    end
  end

  class Receipt
    include JSON::Serializable

    @[JSON::Field(key: "no")]
    getter number = 7

    def initialize
    end
  end

  class Awkward
    def self.name : String
      "own name"
    end

    def self.prototype : Int32
      1
    end

    def then : Int32
      2
    end

    def constructor : Int32
      3
    end

    def __proto__ : Int32
      4
    end

    def +(other : Int32) : Int32
      other + 5
    end

    def two_ways : String
      "snake"
    end

    def twoWays : String
      "camel"
    end

    def to_string : String
      "own"
    end
  end
end
