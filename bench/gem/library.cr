module Bench
  class Cell
    getter value : Int32

    def initialize(@value : Int32)
    end
  end

  def self.add(a : Int32, b : Int32) : Int32
    a + b
  end

  def self.apply(n : Int32, & : Int32 -> Int32) : Int32
    yield n
  end

  def self.bytes(bytes : Bytes) : Bytes
    bytes
  end

  def self.text(text : String) : String
    text
  end
end

module Bulk
  record Item, name : String, cents : Int32, weight : Float64

  class Numbers
    include Enumerable(Int32)

    def initialize(count : Int32)
      @numbers = Array(Int32).new(count) { |index| index * 7 }
    end

    def each(& : Int32 ->)
      @numbers.each { |number| yield number }
    end
  end

  def self.sum_floats(values : Array(Float64)) : Float64
    values.sum
  end

  def self.sum_integers(values : Array(Int32)) : Int64
    values.sum(0_i64)
  end

  def self.sorted(values : Array(Float64)) : Array(Float64)
    values.sort
  end

  def self.words(words : Array(String)) : Array(String)
    words
  end

  def self.total_stock(rows : Array(Hash(String, Int32))) : Int64
    rows.sum(0_i64) { |row| row["stock"] }
  end

  def self.total_cents(items : Array(Item)) : Int64
    items.sum(0_i64, &.cents)
  end

  def self.items(count : Int32) : Array(Item)
    Array.new(count) { |index| Item.new("item #{index}", index, index + 0.5) }
  end

  def self.collatz_steps(limit : Int32) : Int32
    (1..limit).sum do |start|
      number, steps = start.to_f, 0
      until number == 1
        half = (number / 2).floor
        number = half * 2 == number ? half : number * 3 + 1
        steps += 1
      end
      steps
    end
  end
end
