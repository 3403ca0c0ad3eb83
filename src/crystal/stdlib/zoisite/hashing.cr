# Hashing for every built-in type.
#
# A hasher has two independent 32-bit lanes. `Object#hash` joins them into 53 bits, so programs can use it as
# a fingerprint. Tables need only the low lane, which `Zoisite::Hashing` computes for common keys without a hasher.
struct Crystal::Hasher
  @low : Int32
  @high : Int32

  def initialize(@low : Int32 = 0x2545F491, @high : Int32 = 0x1B873593)
  end

  def result : UInt64
    Zoisite::Hashing.join(@low, @high)
  end

  def nil : self
    word(0x4E494C21)
  end

  def bool(value) : self
    word(value ? 0x54525545 : 0x46414C53)
  end

  def char(value) : self
    word(value.ord)
  end

  # Equal numbers hash alike, whatever their types.
  def number(value : Number) : self
    if value.is_a?(Int32)
      word(value)
    elsif value.is_a?(Int::Primitive | Float::Primitive)
      words(Zoisite::Hashing.number_word(value, 0x632BE5AB), Zoisite::Hashing.number_word(value, 0x27D4EB2F))
    else
      number(value.is_a?(Int) ? value.to_i128! : value.to_f64)
    end
  end

  def int(value : Int) : self
    number(value)
  end

  def float(value : Float) : self
    number(value)
  end

  def enum(value) : self
    number(value.value)
  end

  def string(value) : self
    words(Zoisite::Hashing.string_word(value, 0x01000193), Zoisite::Hashing.string_word(value, 0x5BD1E995))
  end

  def symbol(value) : self
    word(Zoisite::Hashing.symbol_word(value))
  end

  def bytes(value : Bytes) : self
    value.reduce(word(value.size)) { |hasher, byte| hasher.word(byte.to_i32) }
  end

  def reference(value) : self
    word(Zoisite::Hashing.identity_word(value))
  end

  def class(value) : self
    string(value.name)
  end

  def inspect(io : IO) : Nil
    io << "Crystal::Hasher(hidden_state)"
  end

  # :nodoc:
  def word(value : Int32) : self
    words(value, value)
  end

  # :nodoc:
  #
  # Adds the members of *collection*, each hashed by the block, in a way that does not depend on their order.
  def unordered(collection, &) : self
    low = high = 0
    collection.each do |member|
      hasher = yield member, Crystal::Hasher.new
      low &+= Zoisite::Hashing.spread(hasher.@low)
      high &+= Zoisite::Hashing.spread(hasher.@high)
    end
    words(low, high)
  end

  private def words(low : Int32, high : Int32) : self
    Crystal::Hasher.new(Zoisite::Hashing.mix(@low, low), Zoisite::Hashing.mix(Zoisite::Hashing.spread(@high), high))
  end
end

module Zoisite::Hashing
  # The low 32 bits of `key.hash`.
  def self.of(key) : Int32
    key.is_a?(Int::Primitive | Char | String | Symbol | Tuple) ? fold(0x2545F491, key) : key.hash.to_i32!
  end

  # What `value.hash(hasher)` does to the low lane.
  def self.fold(state : Int32, value) : Int32
    case value
    when Int32          then mix(state, value)
    when UInt8          then mix(state, value.to_i32)
    when Int::Primitive then mix(state, number_word(value, 0x632BE5AB))
    when Char           then mix(state, value.ord)
    when String         then mix(state, string_word(value, 0x01000193))
    when Symbol         then mix(state, symbol_word(value))
    when Tuple          then value.fold_hash(state)
    else                     value.hash(Crystal::Hasher.new(state, 0)).@low
    end
  end

  @[Native("collections.mix")]
  def self.mix(state : Int32, word : Int32) : Int32
  end

  # Scrambles a hash into 31 bits, of which the highest are the best mixed.
  @[Native("collections.spread")]
  def self.spread(hash : Int32) : Int32
  end

  @[Native("collections.tableHash")]
  def self.for_table(hash : Int32) : Int32
  end

  @[NativeCode("($1 >>> 11) * 4294967296 + ($0 >>> 0)")]
  def self.join(low : Int32, high : Int32) : UInt64
  end

  @[Native("collections.numberWord")]
  def self.number_word(value : Number, multiplier : Int32) : Int32
  end

  @[Native("collections.stringWord")]
  def self.string_word(value : String, multiplier : Int32) : Int32
  end

  @[Native("collections.symbolWord")]
  def self.symbol_word(value : Symbol) : Int32
  end

  @[Native("collections.serialNumber")]
  def self.identity_word(value) : Int32
  end
end

class Object
  def hash
    hash(Crystal::Hasher.new).result
  end
end

class Reference
  def hash(hasher)
    hasher.reference(self)
  end
end

class String
  def hash(hasher)
    hasher.string(self)
  end
end

struct Nil
  def hash(hasher)
    hasher.nil
  end
end

struct Bool
  def hash(hasher)
    hasher.bool(self)
  end
end

struct Number
  def hash(hasher)
    hasher.number(self)
  end
end

struct Char
  def hash(hasher)
    hasher.char(self)
  end
end

struct Symbol
  def hash(hasher)
    hasher.symbol(self)
  end
end

struct Enum
  def hash(hasher)
    hasher.enum(self)
  end
end

struct Proc
  def hash(hasher)
    hasher.reference(self)
  end
end

struct Class
  def hash(hasher)
    hasher.class(self)
  end
end
