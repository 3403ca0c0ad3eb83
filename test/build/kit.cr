require "json"

LIMIT = 6

enum Suit
  Hearts
  Spades
end

record Point, x : Int32, y : Float64

class SoldOut < Exception
end

abstract class Shape
  abstract def area : Float64
end

class Square < Shape
  property side : Float64

  def initialize(@side : Float64 = 1.0)
  end

  def area : Float64
    @side * @side
  end
end

# A die.
class Dice
  include Enumerable(Int32)

  getter faces : Int32

  def initialize(@faces : Int32)
  end

  def each(& : Int32 ->) : Nil
    1.upto(@faces) { |face| yield face }
  end

  def total(& : Int32 -> Int32) : Int32
    sum { |face| yield face }
  end

  def label(prefix : String = "d", *, suffix : String = "", times : Int32 = 1) : String
    "#{times}#{prefix}#{@faces}#{suffix}"
  end

  def loose(value)
    value
  end
end

def largest(shapes : Array(Shape)) : Shape?
  shapes.max_by?(&.area)
end

def tally(words : Array(String)) : Hash(String, Int32)
  words.tally
end

def mixed(value : Int32 | Float64 | String | Nil) : {String, Set(Int64)}
  {value.class.name, Set{1_i64}}
end

def moved(point : Point, by : {dx: Int32}) : Point
  Point.new(point.x + by[:dx], point.y)
end

def other(suit : Suit) : Suit
  suit.hearts? ? Suit::Spades : Suit::Hearts
end

def adder(step : Int32) : Proc(Int32, Int32)
  ->(n : Int32) { n + step }
end

def add_all(*numbers : Int32) : Int32
  numbers.sum
end

def buy(count : Int32) : Int32
  count > 1 ? raise(SoldOut.new("none left")) : 1 // count
end

def guarded(&block : -> Int32) : String
  block.call.to_s
rescue error
  "rescued #{error.message}"
end

def waited(span : Time::Span = 90.seconds) : Time::Span
  span
end

def twice(value)
  value + value
end
