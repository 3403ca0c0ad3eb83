# The twin of signatures.cr.
module Signatures
  MASK = (1 << 64) - 1

  class Generator
    def initialize
      @state = [0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB, 0x2545F4914F6CDD1D]
    end

    def turn(value, places) = ((value << places) & MASK) | (value >> (64 - places))

    def next
      result = (turn((@state[0] + @state[3]) & MASK, 23) + @state[0]) & MASK
      carried = (@state[1] << 17) & MASK
      @state[2] ^= @state[0]
      @state[3] ^= @state[1]
      @state[1] ^= @state[2]
      @state[0] ^= @state[3]
      @state[2] ^= carried
      @state[3] = turn(@state[3], 45)
      result
    end
  end

  def self.run
    generator = Generator.new
    keys = Array.new(4096, 0)
    ones = 0
    1500.times do
      keys.size.times { |index| keys[index] ^= generator.next }
      ones += keys.sum { |key| (key & (key >> 7)).to_s(2).count("1") }
    end
    "#{keys.reduce { |mixed, key| mixed ^ key }} #{ones}"
  end
end
