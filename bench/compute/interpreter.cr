# Virtual calls: walking a syntax tree.
module Interpreter
  abstract class Node
    abstract def evaluate(slots : Array(Int32)) : Int32
  end

  class Literal < Node
    def initialize(@value : Int32)
    end

    def evaluate(slots : Array(Int32)) : Int32
      @value
    end
  end

  class Load < Node
    def initialize(@slot : Int32)
    end

    def evaluate(slots : Array(Int32)) : Int32
      slots[@slot]
    end
  end

  class Store < Node
    def initialize(@slot : Int32, @value : Node)
    end

    def evaluate(slots : Array(Int32)) : Int32
      slots[@slot] = @value.evaluate(slots)
    end
  end

  abstract class Binary < Node
    def initialize(@left : Node, @right : Node)
    end
  end

  class Add < Binary
    def evaluate(slots : Array(Int32)) : Int32
      (@left.evaluate(slots) + @right.evaluate(slots)) % 10_007
    end
  end

  class Multiply < Binary
    def evaluate(slots : Array(Int32)) : Int32
      @left.evaluate(slots) * @right.evaluate(slots) % 10_007
    end
  end

  class Larger < Binary
    def evaluate(slots : Array(Int32)) : Int32
      Math.max(@left.evaluate(slots), @right.evaluate(slots))
    end
  end

  def self.build(seed, depth) : Node
    return seed.even? ? Literal.new(seed % 97) : Load.new(seed % 8) if depth == 0
    left, right = build((seed * 31 + 7) % 1009, depth - 1), build((seed * 17 + 3) % 1009, depth - 1)
    case seed % 4
    when 0 then Add.new(left, right)
    when 1 then Multiply.new(left, right)
    when 2 then Larger.new(left, right)
    else        Store.new(seed % 7, Add.new(left, right))
    end
  end

  def self.run
    program = build(1, 8)
    slots = Array.new(8) { |index| index + 1 }
    (1..60_000).sum do |round|
      slots[7] = round % 1000
      program.evaluate(slots)
    end
  end
end
