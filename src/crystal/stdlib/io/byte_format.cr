# The order in which a number's bytes are written. Each format's `rank` says how significant the byte at an index is, from 0 for the least.
#
# Making a `Bytes` takes many times as long as filling it, so a plain `IO::Memory` is read and written in place.
module IO::ByteFormat
  def encode(number : Int::Primitive | Float::Primitive, io : IO) : Nil
    size = size_of(number)
    return encode(number, io.bytes_to_write(size)) if io.is_a?(IO::Memory) && io.class == IO::Memory
    bytes = Bytes.new(size)
    encode(number, bytes)
    io.write(bytes)
  end

  def encode(number : Int::Primitive, bytes : Bytes) : Nil
    size = size_of(number)
    Zoisite.out_of_bounds if bytes.size < size
    size.times { |index| bytes[index] = (number >> 8 * rank(index, size)).to_u8! }
  end

  def encode(number : Float32, bytes : Bytes) : Nil
    encode(number.unsafe_as(UInt32), bytes)
  end

  def encode(number : Float64, bytes : Bytes) : Nil
    encode(number.unsafe_as(UInt64), bytes)
  end

  def decode(type : T.class, io : IO) : T forall T
    return decode(type, io.bytes_to_read(sizeof(T))) if io.is_a?(IO::Memory) && io.class == IO::Memory
    bytes = Bytes.new(sizeof(T))
    io.read_fully(bytes)
    decode(type, bytes)
  end

  def decode(type : T.class, bytes : Bytes) : T forall T
    {% if T < Float %}
      decode({{ T == Float32 ? UInt32 : UInt64 }}, bytes).unsafe_as(T)
    {% else %}
      value = T.zero
      sizeof(T).times { |index| value |= T.new!(bytes[index]) << 8 * rank(index, sizeof(T)) }
      value
    {% end %}
  end

  # An overload for each kind, so that a union of numbers gives the size of its member.
  {% for type in %w[Int8 Int16 Int32 Int64 Int128 UInt8 UInt16 UInt32 UInt64 UInt128 Float32 Float64] %}
    private def size_of(number : {{type.id}}) : Int32
      sizeof({{type.id}})
    end
  {% end %}

  module LittleEndian
    extend IO::ByteFormat

    # :nodoc:
    def self.rank(index : Int32, size : Int32) : Int32
      index
    end
  end

  module BigEndian
    extend IO::ByteFormat

    # :nodoc:
    def self.rank(index : Int32, size : Int32) : Int32
      size &- 1 &- index
    end
  end

  alias SystemEndian = LittleEndian
  alias NetworkEndian = BigEndian
end
