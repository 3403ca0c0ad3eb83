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
