# The natives that String and Char are built on. Offsets count bytes, and are not checked.
module Zoisite::Text
  @[Native("text.charAt")]
  def self.char_at(text : String, index : Int32) : Char
  end

  @[Native("text.charAtOrNil")]
  def self.char_at?(text : String, index : Int32) : Char?
  end

  @[Native("text.byteAt")]
  def self.byte_at(text : String, index : Int32) : UInt8
  end

  @[Native("text.charAtByte")]
  def self.char_at_offset(text : String, offset : Int32) : Char
  end

  @[Native("text.widthAtByte")]
  def self.width_at(text : String, offset : Int32) : Int32
  end

  @[Native("text.charStartBefore")]
  def self.start_before(text : String, offset : Int32) : Int32
  end

  @[Native("text.between")]
  def self.between(text : String, from : Int32, to : Int32) : String
  end

  @[Native("text.substring")]
  def self.substring(text : String, start : Int32, count : Int32) : String?
  end

  @[Native("text.byteSubstring")]
  def self.byte_substring(text : String, start : Int32, count : Int32) : String?
  end

  @[Native("text.splice")]
  def self.splice(text : String, start : Int32, count : Int32, replacement : String) : String
  end

  @[Native("text.charIndexToByteIndex")]
  def self.offset_of(text : String, index : Int32) : Int32?
  end

  @[Native("text.byteIndexToCharIndex")]
  def self.index_at(text : String, offset : Int32) : Int32?
  end

  @[Native("text.index")]
  def self.index(text : String, search : String, offset : Int32) : Int32?
  end

  @[Native("text.indexOfChar")]
  def self.index(text : String, search : Char, offset : Int32) : Int32?
  end

  @[Native("text.rindex")]
  def self.rindex(text : String, search : String, offset : Int32) : Int32?
  end

  @[Native("text.rindexOfChar")]
  def self.rindex(text : String, search : Char, offset : Int32) : Int32?
  end

  @[Native("text.byteIndex")]
  def self.byte_index(text : String, search : String, offset : Int32) : Int32?
  end

  @[Native("text.byteIndexOfByte")]
  def self.byte_index(text : String, search : Int32, offset : Int32) : Int32?
  end

  @[Native("text.replaceAll")]
  def self.replace_all(text : String, search : String, replacement : String) : String
  end

  @[Native("text.repeat")]
  def self.repeat(text : String, times : Int32) : String
  end

  @[Native("text.split")]
  def self.split(text : String, separator : String, limit : Int32?, remove_empty : Bool) : Zoisite::Storage(String)
  end

  # Of the pieces from *start* on.
  @[Native("text.join")]
  def self.join(pieces : Zoisite::Storage(String), start : Int32, separator : String) : String
  end

  @[Native("text.splitWords")]
  def self.words(text : String, limit : Int32?) : Zoisite::Storage(String)
  end

  @[Native("text.lineEnd")]
  def self.line_end(text : String, from : Int32) : Int32
  end

  @[Native("text.lineBetween")]
  def self.line(text : String, from : Int32, to : Int32, chomp : Bool) : String
  end

  @[Native("text.strip")]
  def self.strip(text : String, left : Bool, right : Bool) : String
  end

  @[Native("text.translate")]
  def self.translate(text : String, from : String, to : String) : String
  end

  @[Native("text.scrub")]
  def self.scrub(text : String, replacement : String) : String
  end

  @[Native("text.escapeString")]
  def self.escape(text : String, ascii_only : Bool) : String
  end

  @[Native("text.charLiteral")]
  def self.char_literal(char : Char, ascii_only : Bool) : String
  end

  @[Native("text.inSet")]
  def self.in_set?(char : Char, set : String) : Bool
  end

  @[Native("text.digitIn")]
  def self.digit(char : Char, base : Int32) : Int32?
  end

  @[Native("text.chars")]
  def self.chars(text : String) : Zoisite::Storage(Char)
  end

  @[Native("text.chars")]
  def self.codepoints(text : String) : Zoisite::Storage(Int32)
  end

  @[Native("text.bytesArray")]
  def self.bytes(text : String) : Zoisite::Storage(UInt8)
  end

  @[Native("text.storageOf")]
  def self.storage(text : String) : Zoisite::Storage(UInt8)
  end

  @[Native("text.stringFromStorage")]
  def self.from_storage(storage : Zoisite::Storage(UInt8), offset : Int32, size : Int32) : String
  end

  @[Native("text.copyToStorage")]
  def self.copy(text : String, storage : Zoisite::Storage(UInt8), offset : Int32) : Nil
  end

  @[Native("text.indexInStorage")]
  def self.find_byte(storage : Zoisite::Storage(UInt8), offset : Int32, size : Int32, byte : Int32) : Int32
  end

  @[Native("text.decodeHex")]
  def self.decode_hex(text : String) : String?
  end

  @[Native("text.parseInteger")]
  def self.parse_integer(type : T.class, text : String, bits : Int32, signed : Bool, base : Int32, whitespace : Bool,
                         underscore : Bool, prefix : Bool, strict : Bool, leading_zero_is_octal : Bool) : T? forall T
  end

  # Takes the arguments of `String#to_i`.
  def self.integer?(type : T.class, text : String, bits : Int32, signed : Bool, base : Int = 10, whitespace : Bool = true,
                    underscore : Bool = false, prefix : Bool = false, strict : Bool = true,
                    leading_zero_is_octal : Bool = false) : T? forall T
    parse_integer(type, text, bits, signed, base.to_i32, whitespace, underscore, prefix, strict, leading_zero_is_octal)
  end

  @[Native("text.invalidNumber")]
  def self.invalid_number(type_name : String, text : String) : NoReturn
  end

  # The start of *range* in a sequence of *size* items, or nil if that is outside it.
  def self.range_start(range : Range, size : Int32) : Int32?
    start = (range.begin || 0).to_i32
    start += size if start < 0
    start if start >= 0 && start <= size
  end

  def self.range_count(range : Range, start : Int32, size : Int32) : Int32
    last = range.end
    return size - start if last.nil? || last >= size
    stop = last < 0 ? last.to_i32 + size : last.to_i32
    stop += 1 unless range.excludes_end?
    stop > start ? stop - start : 0
  end
end
