module Zoisite::UTF16
  # As with a string's bytes, a zero follows the result in memory.
  def self.encode(text : String) : Slice(UInt16)
    bytes = text.scrub.encode("UTF-16LE")
    size = bytes.size // 2
    units = Slice(UInt16).new(size + 1) { |index| index < size ? bytes[2 * index + 1].to_u16 << 8 | bytes[2 * index] : 0_u16 }
    units[0, size]
  end

  # A surrogate that is not part of a pair becomes U+FFFD.
  def self.decode(units : Slice(UInt16)) : String
    text = Zoisite::TextBuffer.new
    index = 0
    while index < units.size
      unit = units[index].to_i32
      following = (units[index += 1]? || 0).to_i32
      if unit & 0xFC00 == 0xD800 && following & 0xFC00 == 0xDC00
        text.add((0x10000 + ((unit & 0x3FF) << 10 | following & 0x3FF)).unsafe_chr)
        index += 1
      else
        text.add(unit & 0xF800 == 0xD800 ? Char::REPLACEMENT : unit.unsafe_chr)
      end
    end
    text.text
  end
end
