# Virtual calls: walking a syntax tree.
module Interpreter
  class Literal
    def initialize(value) = @value = value
    def evaluate(_slots) = @value
  end

  class Load
    def initialize(slot) = @slot = slot
    def evaluate(slots) = slots[@slot]
  end

  class Store
    def initialize(slot, value)
      @slot = slot
      @value = value
    end

    def evaluate(slots) = slots[@slot] = @value.evaluate(slots)
  end

  class Binary
    def initialize(left, right)
      @left = left
      @right = right
    end
  end

  class Add < Binary
    def evaluate(slots) = (@left.evaluate(slots) + @right.evaluate(slots)) % 10_007
  end

  class Multiply < Binary
    def evaluate(slots) = @left.evaluate(slots) * @right.evaluate(slots) % 10_007
  end

  class Larger < Binary
    def evaluate(slots) = [@left.evaluate(slots), @right.evaluate(slots)].max
  end

  def self.build(seed, depth)
    return seed.even? ? Literal.new(seed % 97) : Load.new(seed % 8) if depth.zero?

    left = build(((seed * 31) + 7) % 1009, depth - 1)
    right = build(((seed * 17) + 3) % 1009, depth - 1)
    case seed % 4
    when 0 then Add.new(left, right)
    when 1 then Multiply.new(left, right)
    when 2 then Larger.new(left, right)
    else Store.new(seed % 7, Add.new(left, right))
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
