# The order in which a number's bytes are written. Each format's `arrange` puts bytes
# that start with the least significant into its own order, or back.
module IO::ByteFormat
  def encode(number : Int::Primitive | Float::Primitive, io : IO) : Nil
    io.write(bytes_of(number))
  end

  def encode(number : Int::Primitive | Float::Primitive, bytes : Bytes) : Nil
    bytes_of(number).copy_to(bytes)
  end

  def decode(type : T.class, io : IO) : T forall T
    bytes = Bytes.new(sizeof(T))
    io.read_fully(bytes)
    decode(type, bytes)
  end

  def decode(type : T.class, bytes : Bytes) : T forall T
    {% if T < Float %}
      decode({{ T == Float32 ? UInt32 : UInt64 }}, bytes).unsafe_as(T)
    {% else %}
      value = T.zero
      arrange(bytes[0, sizeof(T)].dup).reverse_each { |byte| value = value << 8 | T.new!(byte) }
      value
    {% end %}
  end

  private def bytes_of(number : Float32) : Bytes
    bytes_of(number.unsafe_as(UInt32))
  end

  private def bytes_of(number : Float64) : Bytes
    bytes_of(number.unsafe_as(UInt64))
  end

  private def bytes_of(number : Int) : Bytes
    arrange(Bytes.new(sizeof(typeof(number))) { |index| (number >> 8 * index).to_u8! })
  end

  module LittleEndian
    extend IO::ByteFormat

    def self.arrange(bytes : Bytes) : Bytes
      bytes
    end
  end

  module BigEndian
    extend IO::ByteFormat

    def self.arrange(bytes : Bytes) : Bytes
      bytes.reverse!
    end
  end

  alias SystemEndian = LittleEndian
  alias NetworkEndian = BigEndian
end
