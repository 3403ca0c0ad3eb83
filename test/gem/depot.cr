# The library of the tests about living in a server and about data.
private TICKETS = [] of Int32

module Depot
  enum Size
    Small
    ExtraLarge = 5
  end

  @[Flags]
  enum Access
    Read
    Write
  end

  record Item, name : String, cents : Int32, size : Size = Size::Small, note : String? = nil
  record Point, x : Float64, y : Float64
  record Line, from : Point, to : Point
  record Tagged, label : String, tags : Array(String)

  class Refused < Exception
    getter code : Int32

    def initialize(@code : Int32)
      super("refused with #{@code}")
    end

    def doubled : Int32
      @code * 2
    end
  end

  class BadOrder < ArgumentError
  end

  class Shelf
    include Enumerable(Int32)

    getter numbers : Array(Int32)
    property neighbour : Shelf?

    def initialize(count : Int32 = 0)
      @numbers = Array.new(count) { |index| index }
    end

    def each(& : Int32 ->)
      @numbers.each { |number| yield number }
    end

    def each_pair(& : Int32, String? ->)
      @numbers.each { |number| yield number, number.even? ? "even" : nil }
    end

    def each_aloud(& : Int32 ->)
      @numbers.each do |number|
        print "<#{number}>"
        yield number
      end
    end

    def each_until_zero(& : Int32 ->)
      @numbers.reverse_each { |number| yield 100 // number }
    end

    def each_then_nothing(& : Int32 ->)
      @numbers.each { |number| yield number }
      while @numbers.size > 0
      end
    end

    def add(number : Int32) : self
      @numbers << number
      self
    end

    def set(index : Int32, number : Int32) : Nil
      @numbers[index] = number
    end

    def same_numbers?(other : Shelf) : Bool
      @numbers.same?(other.numbers)
    end

    def share_with(other : Shelf) : Nil
      @numbers = other.numbers
    end
  end

  class Node
    property label = "node"
    property link : Node?
  end

  class Index
    @by_node = {} of Node => String
    @by_name = {} of String => Time

    def put(node : Node, name : String) : Nil
      @by_node[node] = name
      @by_name[name] = Time.utc(2020, 1, 2)
    end

    def find(node : Node) : String?
      @by_node[node]?.try { |name| "#{name} #{@by_name[name].year} #{name.matches?(/^f/)}" }
    end
  end

  class Log
    getter title = "log"

    def initialize(path : String)
      @file = File.open(path, "a")
    end

    def write(text : String) : Nil
      @file << text
      @file.flush
    end
  end

  class Hook
    def initialize(&@block : Int32 -> Int32)
    end

    def run(number : Int32) : Int32
      @block.call(number)
    end
  end

  MAIN    = Shelf.new(2)
  ACTIONS = {"double" => ->(number : Int32) { number * 2 }}

  class_property visits = 0
  class_getter names = [] of String
  @@mail = Channel(Int32).new
  @@lock = Mutex.new

  JOBS    = Channel(Int32).new
  RESULTS = Channel(Int32).new
  spawn { loop { RESULTS.send(JOBS.receive + 1) } }

  def self.job(number : Int32) : Int32
    JOBS.send(number)
    RESULTS.receive
  end

  def self.ticket : Int32
    (TICKETS << 0).size
  end

  def self.act(name : String, number : Int32) : Int32
    ACTIONS[name].call(number)
  end

  def self.note(name : String) : Nil
    @@names << name
  end

  def self.post(number : Int32) : Nil
    @@mail.send(number)
  end

  def self.collect : Int32
    @@mail.receive
  end

  def self.visit_slowly : Int32
    @@lock.synchronize do
      seen = @@visits
      sleep 5.milliseconds
      @@visits = seen + 1
    end
  end

  def self.nap(milliseconds : Int32) : Int32
    sleep milliseconds.milliseconds
    milliseconds
  end

  def self.work(milliseconds : Int32) : Int64
    finish = Time.monotonic + milliseconds.milliseconds
    until Time.monotonic > finish
    end
    Process.pid.to_i64
  end

  def self.refuse(code : Int32) : Nil
    raise code > 0 ? Refused.new(code) : BadOrder.new("no code")
  end

  def self.code_of(& : ->) : Int32
    yield
    0
  rescue error : Refused
    error.code
  end

  def self.type_of(value) : String
    typeof(value).name
  end

  def self.floats(values : Array(Float64)) : Array(Float64)
    values
  end

  def self.integers(values : Array(Int32)) : Array(Int32)
    values << values.size
  end

  def self.wide(values : Array(Int64)) : Array(Int64)
    values
  end

  def self.items(items : Array(Item)) : Array(Item)
    items
  end

  def self.length(line : Line) : Float64
    Math.hypot(line.to.x - line.from.x, line.to.y - line.from.y)
  end

  def self.rows(rows : Array(Hash(String, Int32 | String))) : Array(Hash(String, Int32 | String))
    rows
  end
end
