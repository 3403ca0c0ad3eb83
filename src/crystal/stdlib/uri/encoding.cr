# Percent-encoding.
class URI
  def self.reserved?(byte : Int) : Bool
    gen_delim?(byte) || sub_delim?(byte)
  end

  # :nodoc:
  def self.gen_delim?(byte : Int) : Bool
    ":/?#[]@".includes?(byte.unsafe_chr)
  end

  # :nodoc:
  def self.sub_delim?(byte : Int) : Bool
    "!$&'()*+,;=".includes?(byte.unsafe_chr)
  end

  def self.unreserved?(byte : Int) : Bool
    byte.unsafe_chr.ascii_alphanumeric? || "-._~".includes?(byte.unsafe_chr)
  end

  # Leaves an ASCII byte as it is if the block accepts it.
  def self.encode(string : String, io : IO, space_to_plus : Bool = false, &) : Nil
    string.each_byte do |byte|
      if space_to_plus && byte === ' '
        io << '+'
      elsif byte < 0x80 && !(space_to_plus && byte === '+') && yield byte
        io << byte.unsafe_chr
      else
        io << '%' << byte.to_s(16, precision: 2, upcase: true)
      end
    end
  end

  def self.encode(string : String, *, space_to_plus : Bool = false) : String
    String.build { |io| encode(string, io, space_to_plus: space_to_plus) }
  end

  def self.encode(string : String, io : IO, *, space_to_plus : Bool = false) : Nil
    encode(string, io, space_to_plus) { |byte| unreserved?(byte) || reserved?(byte) }
  end

  def self.encode_path(string : String) : String
    String.build { |io| encode_path(io, string) }
  end

  def self.encode_path(io : IO, string : String) : Nil
    encode(string, io) { |byte| unreserved?(byte) || byte === '/' }
  end

  def self.encode_path_segment(string : String) : String
    encode_www_form(string, space_to_plus: false)
  end

  def self.encode_path_segment(io : IO, string : String) : Nil
    encode_www_form(string, io, space_to_plus: false)
  end

  def self.encode_www_form(string : String, *, space_to_plus : Bool = true) : String
    String.build { |io| encode_www_form(string, io, space_to_plus: space_to_plus) }
  end

  def self.encode_www_form(string : String, io : IO, *, space_to_plus : Bool = true) : Nil
    encode(string, io, space_to_plus) { |byte| unreserved?(byte) }
  end

  # Leaves the escape of an ASCII byte as it is if the block accepts that byte.
  def self.decode(string : String, io : IO, *, plus_to_space : Bool = false, &) : Nil
    decoded = String::Builder.new
    at = 0
    while byte = string.byte_at?(at)
      escaped = escaped_byte(string, at) if byte === '%'
      if byte === '%' && escaped && !(escaped < 0x80 && yield escaped)
        decoded.write_byte(escaped)
        at += 3
      else
        decoded.write_byte(plus_to_space && byte === '+' ? 0x20_u8 : byte)
        at += 1
      end
    end
    io << decoded.to_s
  end

  def self.decode(string : String, *, plus_to_space : Bool = false) : String
    return string unless string.includes?('%') || (plus_to_space && string.includes?('+'))
    String.build { |io| decode(string, io, plus_to_space: plus_to_space) }
  end

  def self.decode(string : String, io : IO, *, plus_to_space : Bool = false) : Nil
    decode(string, io, plus_to_space: plus_to_space) { false }
  end

  def self.decode_www_form(string : String, *, plus_to_space : Bool = true) : String
    decode(string, plus_to_space: plus_to_space)
  end

  def self.decode_www_form(string : String, io : IO, *, plus_to_space : Bool = true) : Nil
    decode(string, io, plus_to_space: plus_to_space)
  end

  private def self.escaped_byte(string : String, at : Int32) : UInt8?
    high = string.byte_at?(at + 1).try(&.unsafe_chr.to_i?(16))
    low = string.byte_at?(at + 2).try(&.unsafe_chr.to_i?(16))
    (high * 16 + low).to_u8 if high && low
  end
end
