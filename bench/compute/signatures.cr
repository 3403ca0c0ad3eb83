# Arrays of `UInt64`: a generator whose state is one, filling a table of keys that are then mixed and counted.
module Signatures
  class Generator
    def initialize
      @state = [0x9E3779B97F4A7C15_u64, 0xBF58476D1CE4E5B9_u64, 0x94D049BB133111EB_u64, 0x2545F4914F6CDD1D_u64]
    end

    def turn(value : UInt64, places : Int32) : UInt64
      value << places | value >> (64 - places)
    end

    def next : UInt64
      result = turn(@state[0] &+ @state[3], 23) &+ @state[0]
      carried = @state[1] << 17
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
    keys = Array.new(4096, 0_u64)
    ones = 0
    1500.times do
      keys.size.times { |index| keys[index] ^= generator.next }
      ones += keys.sum { |key| (key & key >> 7).popcount.to_i }
    end
    "#{keys.reduce { |mixed, key| mixed ^ key }} #{ones}"
  end
end
