# An immutable sequence of UTF-8 bytes, which may be invalid. This file has construction,
# comparison and conversion; the files in string/ have the rest.
class String
  include Comparable(String)

  def self.new : String
    ""
  end

  def self.new(slice : Bytes, *, truncate_at_null : Bool = false) : String
    size = truncate_at_null ? Zoisite::Text.find_byte(slice.storage, slice.offset, slice.size, 0) : -1
    Zoisite::Text.from_storage(slice.storage, slice.offset, size < 0 ? slice.size : size)
  end

  def self.new(bytes : Bytes, encoding : String, invalid : Symbol? = nil) : String
    Zoisite::Transcoder.for(encoding, invalid).finish(new(bytes))
  end

  # The string ends at the first NUL.
  def self.new(chars : Pointer(UInt8)) : String
    raise ArgumentError.new("Cannot create a string with a null pointer") if chars.null?
    bytesize = 0
    while chars[bytesize] != 0
      bytesize += 1
    end
    new(chars, bytesize)
  end

  def self.new(chars : Pointer(UInt8), bytesize : Int, size : Int = 0) : String
    return "" if bytesize == 0
    raise ArgumentError.new("Cannot create a string with a null pointer and a non-zero (#{bytesize}) bytesize") if chars.null?
    Zoisite::Text.from_storage(chars.@storage, chars.@offset, bytesize.to_i32)
  end

  # Yields a buffer of *capacity* bytes; the block returns how many bytes and characters it put there.
  def self.new(capacity : Int, &)
    check_capacity_in_bounds(capacity)
    buffer = Zoisite::Storage(UInt8).packed(capacity.to_i32 + 1)
    bytesize, _ = yield Pointer(UInt8).over(buffer, 0)
    raise ArgumentError.new("Bytesize out of capacity bounds") unless bytesize >= 0 && bytesize <= capacity
    Zoisite::Text.from_storage(buffer, 0, bytesize.to_i32)
  end

  @[Native("text.checkCapacity")]
  def self.check_capacity_in_bounds(capacity : Int) : Nil
  end

  def self.build(capacity = 64, &) : String
    builder = String::Builder.new(capacity)
    yield builder
    builder.to_s
  end

  def self.interpolation(value) : String
    value.to_s
  end

  def self.interpolation(*values) : String
    build { |io| values.each { |value| io << value } }
  end

  def self.additive_identity : String
    ""
  end

  @[Native("text.size")]
  def size : Int32
  end

  # Code that reopens String reads these two as instance variables.
  @[Native("text.bytesize")]
  private def field_bytesize : Int32
  end

  private def field_length : Int32
    size
  end

  @[Native("text.bytesize")]
  def bytesize : Int32
  end

  @[NativeCode("$0 === \"\"")]
  def empty? : Bool
  end

  def blank? : Bool
    lstrip.empty?
  end

  def presence : String?
    self unless blank?
  end

  @[NativeCode("typeof $0 === \"string\"")]
  def ascii_only? : Bool
  end

  def single_byte_optimizable? : Bool
    size == bytesize
  end

  @[Native("text.isValid")]
  def valid_encoding? : Bool
  end

  def scrub(replacement : Char | String = Char::REPLACEMENT) : String
    Zoisite::Text.scrub(self, replacement.to_s)
  end

  @[Native("text.equal")]
  def ==(other : String) : Bool
  end

  @[Native("text.compare")]
  def <=>(other : String) : Int32
  end

  @[Native("text.concat")]
  def +(other : String) : String
  end

  def +(char : Char) : String
    self + char.to_s
  end

  def *(times : Int) : String
    Zoisite::Text.repeat(self, times.to_i32)
  end

  def %(other) : String
    sprintf(self, other)
  end

  @[Native("text.reverse")]
  def reverse : String
  end

  @[Native("text.successor")]
  def succ : String
  end

  def to_s : String
    self
  end

  def to_s(io : IO) : Nil
    io.write_utf8_text(self)
  end

  def dup : String
    self
  end

  def clone : String
    self
  end

  def inspect : String
    "\"" + inspect_unquoted + "\""
  end

  def inspect(io : IO) : Nil
    io << inspect
  end

  def inspect_unquoted : String
    Zoisite::Text.escape(self, false)
  end

  def inspect_unquoted(io : IO) : Nil
    io << inspect_unquoted
  end

  def dump : String
    "\"" + dump_unquoted + "\""
  end

  def dump(io : IO) : Nil
    io << dump
  end

  def dump_unquoted : String
    Zoisite::Text.escape(self, true)
  end

  def dump_unquoted(io : IO) : Nil
    io << dump_unquoted
  end

  # Several lines are shown as a sum of literals, one for each.
  def pretty_print(pp : PrettyPrint) : Nil
    pieces = lines(chomp: false)
    return pp.text(inspect) if pieces.size < 2
    pp.group do
      pieces.each_with_index do |piece, index|
        pp.breakable if index > 0
        pp.text(index + 1 < pieces.size ? piece.inspect + " +" : piece.inspect)
      end
    end
  end

  def to_slice : Bytes
    Bytes.new(to_unsafe, bytesize, read_only: true)
  end

  # Points to a copy of the bytes, followed by NUL. Writing through it does not change the string.
  def to_unsafe : Pointer(UInt8)
    Pointer(UInt8).over(Zoisite::Text.storage(self), 0)
  end

  def unsafe_byte_slice(byte_offset : Int, count : Int = bytesize - byte_offset) : Bytes
    Bytes.new(to_unsafe + byte_offset, count, read_only: true)
  end

  def encode(encoding : String, invalid : Symbol? = nil) : Bytes
    Zoisite::Transcoder.for(encoding, invalid).encode(self).to_slice.dup
  end

  def hexbytes : Bytes
    hexbytes? || raise ArgumentError.new("#{self} is not a hexstring")
  end

  def hexbytes? : Bytes?
    Zoisite::Text.decode_hex(self).try(&.to_slice.dup)
  end

  def to_utf16 : Slice(UInt16)
    Zoisite::UTF16.encode(self)
  end

  def self.from_utf16(slice : Slice(UInt16), *, truncate_at_null : Bool = false) : String
    Zoisite::UTF16.decode(truncate_at_null ? slice[0, slice.index(0) || slice.size] : slice)
  end

  # Reads up to a zero; also gives the place after it.
  def self.from_utf16(pointer : Pointer(UInt16)) : {String, Pointer(UInt16)}
    size = 0
    while pointer[size] != 0
      size += 1
    end
    {from_utf16(Slice.new(pointer, size)), pointer + size + 1}
  end

  def check_no_null_byte(name : String? = nil) : String
    raise ArgumentError.new(name ? "String `#{name}` contains null byte" : "String contains null byte") if includes?('\0')
    self
  end
end
