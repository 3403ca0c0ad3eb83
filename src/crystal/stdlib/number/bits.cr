# Integers as strings of bits, in two's complement.
struct Int
  # The bit at position *bit*, counting from the least significant.
  def bit(bit)
    (self < 0 && bit >= width ? self >> width - 1 : self >> bit) & 1
  end

  # The bits in *range*, moved down to position 0.
  def bits(range : Range)
    first = range.begin
    last = range.end
    raise IndexError.new("Start index (#{first}) must be positive") if first && first < 0
    raise IndexError.new("End index (#{last}) must be positive") if last && last < 0
    first ||= 0
    shifted = first < width ? self >> first : (self < 0 ? ~(self ^ self) : self ^ self)
    return shifted unless last
    count = last - first + (range.excludes_end? ? 0 : 1)
    raise IndexError.new("End index (#{last}) must be greater than start index (#{first})") if count <= 0
    shifted & ((self.class.new(1) << count) &- 1)
  end

  def bits_set?(mask) : Bool
    self & mask == mask
  end

  # How many bits the value needs, leaving out the sign.
  def bit_length : Int32
    (self < 0 ? ~self : self).significant_bits
  end

  def popcount
    self.class.new!(to_unsigned!.count_ones)
  end

  def leading_zeros_count
    self.class.new!(width - to_unsigned!.significant_bits)
  end

  def trailing_zeros_count
    self.class.new!((~self & (self &- 1)).to_unsigned!.significant_bits)
  end

  def rotate_left(n : Int) : self
    count = n.to_i32! & (width - 1)
    self.class.new!(to_unsigned! << count | to_unsigned! >> width - count)
  end

  def rotate_right(n : Int) : self
    rotate_left(0 &- n.to_i32!)
  end

  def bit_reverse : self
    reverse_groups(1)
  end

  def byte_swap : self
    reverse_groups(8)
  end

  private def reverse_groups(size : Int32) : self
    reversed = self ^ self
    (width // size).times do |index|
      reversed = reversed << size | (self >> index * size) & ((1 << size) - 1)
    end
    reversed
  end

  private def width : Int32
    sizeof(self) * 8
  end

  # :nodoc:
  #
  # Of a value that is not negative, as is `significant_bits`.
  def count_ones : Int32
    return Zoisite.ones_in_word(to_i32!) if sizeof(self) <= 4
    low = Zoisite.ones_in_word(to_i32!) &+ Zoisite.ones_in_word((self >> 32).to_i32!)
    sizeof(self) == 8 ? low : low &+ (self >> 64).to_u64!.count_ones
  end

  # :nodoc:
  def significant_bits : Int32
    return 64 &+ (self >> 64).to_u64!.significant_bits if sizeof(self) > 8 && self > UInt64::MAX
    high = sizeof(self) > 4 ? (self >> 32).to_i32! : 0
    high == 0 ? Zoisite.bits_in_word(to_i32!) : 32 &+ Zoisite.bits_in_word(high)
  end
end

module Zoisite
  @[Native("numbers.countOnes")]
  def self.ones_in_word(word : Int32) : Int32
  end

  @[NativeCode("32 - Math.clz32($0)")]
  def self.bits_in_word(word : Int32) : Int32
  end
end
