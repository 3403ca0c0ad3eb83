# All 64 bits: a xorshift generator feeding an FNV hash and a histogram.
module Wrapping
  MASK = (1 << 64) - 1

  class Xorshift
    def initialize(state) = @state = state

    def next
      x = @state
      x ^= x >> 12
      x ^= (x << 25) & MASK
      x ^= x >> 27
      @state = x
      (x * 0x2545F4914F6CDD1D) & MASK
    end
  end

  def self.run
    generator = Xorshift.new(88_172_645_463_325_252)
    buckets = Array.new(1000, 0)
    hash = 0xcbf29ce484222325
    4_000_000.times do
      value = generator.next
      buckets[(value >> 33) % 1000] += 1
      hash = ((hash ^ (value & 0xff)) * 0x100000001b3) & MASK
    end
    "#{hash} #{buckets.max}"
  end
end
