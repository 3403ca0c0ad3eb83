# The library that the tests of the service, the gem and the Node API share.
require "anyolite"

module Kit
  VERSION = "1.0"

  enum Colour
    Red
    Green
  end

  record Point, x : Int32, y : Int32 do
    include Comparable(Point)

    def +(other : Point) : Point
      Point.new(x + other.x, y + other.y)
    end

    def <=>(other : Point) : Int32
      {x, y} <=> {other.x, other.y}
    end
  end

  class Jammed < Exception
    getter tray = 2
  end

  class Counter
    include Enumerable(Int32)

    property count : Int32

    def initialize(@count : Int32 = 0)
    end

    def add(amount : Int32 = 1, times : Int32 = 1) : self
      @count += amount * times
      self
    end

    def each(& : Int32 ->)
      @count.times { |index| yield index }
    ensure
      Kit.log << "left each"
    end
  end

  class Bell
    @listeners = [] of String -> String

    def on(&listener : String -> String) : Nil
      @listeners << listener
    end

    def ring(text : String) : Array(String)
      @listeners.map(&.call(text))
    end

    # The closure is compiled before any listener needs the other side, so it cannot step aside for one.
    def ringer : String -> Array(String)
      ->(text : String) { ring(text) }
    end

    def clear : Nil
      @listeners.clear
    end
  end

  class_getter log = [] of String
  class_getter shared = Counter.new(7)
  class_property kept : Anyolite::RbRef? = nil

  def self.take_log : Array(String)
    @@log.dup.tap { @@log.clear }
  end

  def self.echo(value : Anyolite::RbRef) : Anyolite::RbRef
    value
  end

  def self.ask(object : Anyolite::RbRef, name : String) : Anyolite::RbRef
    Anyolite.call_rb_method_of_object(object, name)
  end

  def self.reverse(bytes : Bytes) : Bytes
    bytes.dup.reverse!
  end

  def self.add(a : Int32, b : Int32) : Int32
    a + b
  end

  def self.apply(n : Int32, & : Int32 -> Int32) : Int32
    yield n
  end

  def self.repeat(count : Int32, &) : Nil
    count.times { |index| yield index }
  end

  def self.total_of_block(&) : Int32
    Anyolite.cast_to_crystal(yield, Array(Int32)).sum
  end

  def self.attempt(& : -> Nil) : String
    yield
    "returned"
  rescue error
    "rescued #{error.class}"
  ensure
    log << "left attempt"
  end

  def self.adder(n : Int32) : Int32 -> Int32
    ->(other : Int32) { n + other }
  end

  def self.jam : Nil
    raise Jammed.new("jammed")
  end

  def self.say(text : String) : Nil
    print text
  end

  def self.nap(milliseconds : Int32) : Int32
    sleep milliseconds.milliseconds
    milliseconds
  end

  def self.spin : Nil
    loop { }
  end

  def self.quit : Nil
    STDERR.puts "giving up"
    exit 3
  end
end

def kit_greeting(name : String) : String
  "hello #{name}"
end
