# Base64 of strings and of anything with `to_slice`. The forms that take an IO return how many bytes they wrote.
module Base64
  extend self

  class Error < Exception
  end

  # Ends a line after every 60 characters.
  def encode(data) : String
    Codec.encode_lines(Codec.text(data))
  end

  def encode(data, io : IO) : Int32
    Codec.write(encode(data), io)
  end

  def strict_encode(data) : String
    Codec.encode(Codec.text(data))
  end

  def strict_encode(data, io : IO) : Int32
    Codec.write(strict_encode(data), io)
  end

  def urlsafe_encode(data, padding : Bool = true) : String
    text = strict_encode(data).tr("+/", "-_")
    padding ? text : text.rstrip('=')
  end

  def urlsafe_encode(data, io : IO) : Int32
    Codec.write(urlsafe_encode(data), io)
  end

  def decode(data) : Bytes
    decode_string(data).to_slice.dup
  end

  def decode(data, io : IO) : Int32
    bytes = decode_string(data).to_slice
    io.write(bytes)
    io.flush
    bytes.size
  end

  def decode_string(data) : String
    Codec.decode(Codec.text(data))
  end

  private module Codec
    @[Native("formats.encodeBase64")]
    def self.encode(data : String) : String
    end

    @[Native("formats.encodeBase64Lines")]
    def self.encode_lines(data : String) : String
    end

    @[Native("formats.decodeBase64")]
    def self.decode(data : String) : String
    end

    def self.text(data) : String
      data.is_a?(String) ? data : String.new(data.to_slice)
    end

    def self.write(text : String, io : IO) : Int32
      io << text
      io.flush
      text.bytesize
    end
  end
end
