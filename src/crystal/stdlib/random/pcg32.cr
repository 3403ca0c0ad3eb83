# The default generator: small, fast, and not for secrets.
class Random::PCG32
  include Random

  # The state and the increment, in halves.
  @words : Zoisite::Storage(Int32) = Zoisite::Storage(Int32).packed(4)

  def initialize
    new_seed
  end

  def initialize(initstate : UInt64, initseq = 0_u64)
    new_seed(initstate, initseq)
  end

  # :nodoc:
  def initialize(other : self)
    4.times { |index| @words[index] = other.@words[index] }
  end

  def new_seed : Nil
    new_seed(Random::PCG32.system_seed, Random::PCG32.system_seed)
  end

  def new_seed(initstate : UInt64, initseq = 0_u64) : Nil
    Random::PCG32.seed(@words, initstate, initseq.to_u64!)
  end

  def next_u : UInt32
    Random::PCG32.advance(@words).to_u32!
  end

  # Skips *delta* values, or goes back if it is negative.
  def jump(delta) : Nil
    Random::PCG32.jump(@words, delta.to_i64!)
  end

  def dup : self
    Random::PCG32.new(self)
  end

  def split_internal(other : self) : Nil
    other.new_seed(rand(UInt64), rand(UInt64))
  end

  # :nodoc:
  @[NativeCode("Math.floor(Math.random() * 2 ** 53)")]
  def self.system_seed : UInt64
  end

  # :nodoc:
  @[Native("numbers.pcgSeed")]
  def self.seed(words : Zoisite::Storage(Int32), state : UInt64, stream : UInt64) : Nil
  end

  # :nodoc:
  @[Native("numbers.pcgNext")]
  def self.advance(words : Zoisite::Storage(Int32)) : Int32
  end

  # :nodoc:
  @[Native("numbers.pcgJump")]
  def self.jump(words : Zoisite::Storage(Int32), steps : Int64) : Nil
  end
end
