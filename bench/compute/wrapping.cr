# All 64 bits: a xorshift generator feeding an FNV hash and a histogram.
module Wrapping
  class Xorshift
    def initialize(@state : UInt64)
    end

    def next : UInt64
      x = @state
      x ^= x >> 12
      x ^= x << 25
      x ^= x >> 27
      @state = x
      x &* 0x2545F4914F6CDD1D_u64
    end
  end

  def self.run
    generator = Xorshift.new(88_172_645_463_325_252_u64)
    buckets = Array.new(1000, 0)
    hash = 0xcbf29ce484222325_u64
    4_000_000.times do
      value = generator.next
      buckets[(value >> 33) % 1000] += 1
      hash = (hash ^ (value & 0xff)) &* 0x100000001b3_u64
    end
    "#{hash} #{buckets.max}"
  end
end
