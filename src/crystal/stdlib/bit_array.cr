# A fixed number of bits, packed 32 to a word. The unused bits of the last word are always zero.
struct BitArray
  include Indexable::Mutable(Bool)

  @size : Int32
  @words : Zoisite::Storage(Int32)

  def initialize(size : Int, initial : Bool = false)
    @size = Zoisite.count(size, "Negative bit array size: %d")
    @words = Zoisite::Storage(Int32).packed(((@size.to_i64 + 31) // 32).to_i32)
    fill(true) if initial
  end

  def self.new(size : Int, & : Int32 -> _)
    new(size).fill { |index| !!yield(index) }
  end

  def size : Int32
    @size
  end

  def unsafe_fetch(index : Int) : Bool
    position = index.to_i32!
    @words[position.unsafe_shr(5)] & 1.unsafe_shl(position & 31) != 0
  end

  def unsafe_put(index : Int, value : Bool)
    position = index.to_i32!
    word = position.unsafe_shr(5)
    bit = 1.unsafe_shl(position & 31)
    @words[word] = value ? @words[word] | bit : @words[word] & ~bit
    value
  end

  def [](start : Int, count : Int) : BitArray
    position, length = Indexable.normalize_start_and_count(start, count, @size)
    BitArray.new(length) { |index| unsafe_fetch(position + index) }
  end

  def [](range : Range) : BitArray
    self[*span_of(range)]
  end

  def count(item : Bool) : Int32
    ones = 0
    @words.size.times { |word| ones += @words[word].popcount }
    item ? ones : @size - ones
  end

  def includes?(obj : Bool) : Bool
    !index(obj).nil?
  end

  def all? : Bool
    !includes?(false)
  end

  def any? : Bool
    includes?(true)
  end

  def one? : Bool
    count(true) == 1
  end

  def index(obj : Bool, offset : Int = 0) : Int32?
    start = Zoisite.position?(offset, @size)
    return if start < 0
    each_word(start, @size - start) do |word, mask|
      matches = (obj ? @words[word] : ~@words[word]) & mask
      return word * 32 + matches.trailing_zeros_count if matches != 0
    end
    nil
  end

  def rindex(obj : Bool, offset : Int = size - 1) : Int32?
    rindex(offset.to_i32) { |bit| bit == obj }
  end

  def tally(hash)
    {true, false}.each do |value|
      total = count(value)
      hash[value] = hash.fetch(value) { typeof(hash[value]).zero } + total if total > 0
    end
    hash
  end

  def fill(value : Bool) : self
    fill(value, 0, @size)
  end

  def fill(value : Bool, start : Int, count : Int) : self
    each_word(start, count) { |word, mask| @words[word] = value ? @words[word] | mask : @words[word] & ~mask }
    self
  end

  def toggle(index) : Nil
    position = Zoisite.position(index, @size)
    unsafe_put(position, !unsafe_fetch(position))
  end

  def toggle(range : Range)
    toggle(*span_of(range))
  end

  def toggle(start : Int, count : Int)
    each_word(start, count) { |word, mask| @words[word] ^= mask }
  end

  def invert : Nil
    toggle(0, @size)
  end

  def ==(other : BitArray)
    return false unless @size == other.size
    @words.size.times { |word| return false unless @words[word] == other.@words[word] }
    true
  end

  def hash(hasher)
    hasher = @size.hash(hasher)
    @words.size.times { |word| hasher = @words[word].hash(hasher) }
    hasher
  end

  def dup
    copy = BitArray.new(@size)
    @words.copy_to(0, copy.@words, 0, @words.size)
    copy
  end

  # The bytes that hold the bits, lowest bit first. Writing to them changes this array.
  def to_slice : Bytes
    Slice(Int32).adopt(@words).to_unsafe_bytes[0, (@size.to_i64 + 7) // 8]
  end

  def to_s(io : IO) : Nil
    io << "BitArray["
    each { |bit| io << (bit ? "1" : "0") }
    io << "]"
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  # Yields each word that holds some of the bits, and a mask of those bits.
  private def each_word(start : Int, count : Int, &) : Nil
    first, length = Indexable.normalize_start_and_count(start, count, @size)
    return if length == 0
    last = first + length - 1
    (first >> 5).upto(last >> 5) do |word|
      mask = word == first >> 5 ? (-1).unsafe_shl(first & 31) : -1
      mask &= ~(-2).unsafe_shl(last & 31) if word == last >> 5
      yield word, mask
    end
  end
end
