# A source of random values. An includer supplies `next_u`, and the rest is derived from it.
# For the same seed, the values are those that native Crystal gives.
module Random
  DEFAULT = PCG32.new

  def self.new(seed, sequence = 0_u64)
    PCG32.new(seed.to_u64!, sequence.to_u64!)
  end

  def self.new
    PCG32.new
  end

  # :nodoc:
  def self.thread_default : PCG32
    DEFAULT
  end

  def self.rand : Float64
    DEFAULT.rand
  end

  def self.rand(x)
    DEFAULT.rand(x)
  end

  def self.next_bool : Bool
    DEFAULT.next_bool
  end

  def self.next_int : Int32
    DEFAULT.next_int
  end

  def self.split : Random
    DEFAULT.split
  end

  # An unsigned integer, uniform over the whole of its type.
  abstract def next_u

  def new_seed
    raise NotImplementedError.new("#{self.class}#new_seed")
  end

  # A new generator whose values look independent of this one's.
  def split : self
    dup.tap { |other| split_internal(other) }
  end

  def split_internal(other : self) : Nil
    raise NotImplementedError.new("#{self.class}#split")
  end

  def next_bool : Bool
    next_u.odd?
  end

  def next_int : Int32
    rand(Int32)
  end

  def next_float : Float64
    fraction_bits / 9007199254740991.0
  end

  # From 0 to 1.
  def rand : Float64
    next_float
  end

  # From 0 up to, but not including, *max*.
  def rand(max : Int::Primitive)
    raise ArgumentError.new("Invalid bound for rand: #{max}") unless max > 0
    max.class.new!(uniform_below(max.to_unsigned!))
  end

  # :ditto:
  def rand(max : Float64) : Float64
    raise ArgumentError.new("Invalid bound for rand: #{max}") unless max > 0
    fraction_below_one * max
  end

  # :ditto:
  def rand(max : Float32) : Float32
    raise ArgumentError.new("Invalid bound for rand: #{max}") unless max > 0
    rand(1 << 24).to_f32 / (1 << 24) * max
  end

  def rand(range : Range(Int::Primitive, Int::Primitive))
    integer_in(range)
  end

  # Its free variables split a union of ranges into its members.
  private def integer_in(range : Range(B, E)) forall B, E
    first, last = range.begin, range.end
    raise ArgumentError.new("Invalid range for rand: #{range}") if range.excludes_end? ? last <= first : last < first
    count = first.class.new(range.excludes_end? ? last - 1 : last).to_unsigned! &- first &+ 1
    return first &+ uniform_below(count) unless count == 0
    first.class.new!(draw(count.class, Math.max(sizeof(typeof(count)) * 8 // word_bits, 1)))
  end

  def rand(range : Range(Float::Primitive, Float::Primitive))
    first, last = range.begin, range.end
    raise ArgumentError.new("Invalid range for rand: #{range}") unless range.excludes_end? ? first < last : first <= last
    first + (last - first) * (range.excludes_end? ? fraction_below_one : next_float)
  end

  # Any value of an integer type.
  def rand(type : T.class) : T forall T
    {% if T < StaticArray %}
      T.new { rand({{ T.type_vars[0] }}) }
    {% else %}
      value = T.new!(next_u)
      (1...sizeof(T) * 8 // word_bits).each { |index| value |= T.new!(next_u) << index * word_bits }
      value
    {% end %}
  end

  def random_bytes(buf : Bytes) : Nil
    word = typeof(next_u).zero
    buf.size.times do |index|
      word = index % (word_bits // 8) == 0 ? next_u : word >> 8
      buf[index] = word.to_u8!
    end
  end

  def random_bytes(n : Int = 16) : Bytes
    Bytes.new(n).tap { |bytes| random_bytes(bytes) }
  end

  # *n* random bytes in hexadecimal.
  def hex(n : Int = 16) : String
    random_bytes(n).hexstring
  end

  # *n* random bytes in Base64.
  def base64(n : Int = 16) : String
    Zoisite.bytes_in_base64(String.new(random_bytes(n)))
  end

  # *n* random bytes in the Base64 that is safe in URLs.
  def urlsafe_base64(n : Int = 16, padding = false) : String
    text = base64(n).tr("+/", "-_")
    padding ? text : text.rstrip('=')
  end

  private def word_bits : Int32
    sizeof(typeof(next_u)) * 8
  end

  private def fraction_below_one : Float64
    fraction_bits / 9007199254740992.0
  end

  # 53 random bits.
  private def fraction_bits : Float64
    return uniform_below(1_u64 << 53).to_f unless word_bits == 32
    (next_u.to_u32! & 0x1fffff).to_f * 4294967296.0 + next_u.to_f
  end

  # Draws as few words as can reach *count*, and draws again if they fall in the uneven tail of their range.
  private def uniform_below(count : T) : T forall T
    count <= ~typeof(next_u).zero ? T.new!(word_below(typeof(next_u).new!(count))) : words_below(count)
  end

  private def words_below(count : T) : T forall T
    words = ((count - 1).bit_length + word_bits - 1) // word_bits
    tail = (T::MAX >> sizeof(T) * 8 - words * word_bits) &- count &+ 1
    loop do
      drawn = draw(T, words)
      rest = drawn % count
      return rest if drawn - rest <= tail
    end
  end

  private def draw(type : T.class, words : Int32) : T forall T
    drawn = T.zero
    words.times { drawn = drawn << word_bits | next_u }
    drawn
  end

  # The first try has no loop, so that it can be inlined.
  private def word_below(count)
    drawn = next_u
    rest = drawn % count
    drawn &- rest <= &-count ? rest : redraw_word_below(count)
  end

  private def redraw_word_below(count)
    loop do
      drawn = next_u
      rest = drawn % count
      return rest if drawn &- rest <= &-count
    end
  end
end

module Zoisite
  @[Native("numbers.bytesInBase64")]
  def self.bytes_in_base64(bytes : String) : String
  end
end

require "./random/pcg32"
require "./random/secure"
