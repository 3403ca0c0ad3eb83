# :nodoc:
#
# Decodes one DEFLATE stream. It takes no byte from its IO before it needs it, so what follows the stream is left unread.
class Compress::Deflate::Inflater
  WINDOW_SIZE = 32_768

  private LONGEST_MATCH = 258
  private END_OF_BLOCK  = 256
  private LENGTH_ORDER  = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]
  private FIXED_SYMBOLS = table(Array.new(288) { |symbol| symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8 })
  private FIXED_OFFSETS = table(Array.new(30, 5))

  # Decoded bytes: those before `@taken` have been given out, and are kept for matches to copy.
  @output = Bytes.new(2 * WINDOW_SIZE + LONGEST_MATCH)
  @size = 0
  @taken = 0
  @bits = 0
  @bit_count = 0
  @last_block = false
  @stored_left = 0
  # Set inside a compressed block.
  @tables : {Slice(Int32), Slice(Int32)}?

  # Looked up by the next bits of input, an entry is a symbol times 16 plus the length of its code, or 0 for no code.
  protected def self.table(lengths : Array(Int32)) : Slice(Int32)
    longest = lengths.max
    entries = Slice(Int32).new(1 << longest)
    code = 0
    1.upto(longest) do |length|
      code *= 2
      lengths.each_with_index do |own, symbol|
        next unless own == length
        raise Error.new("deflate: invalid code lengths set") if code >= 1 << length
        reversed = code.to_u16.bit_reverse.to_i >> 16 - length
        reversed.step(to: entries.size - 1, by: 1 << length) { |at| entries[at] = symbol << 4 | length }
        code += 1
      end
    end
    entries
  end

  def initialize(@io : IO, dict : Bytes? = nil)
    return unless dict
    @size = @taken = Math.min(dict.size, WINDOW_SIZE)
    @output.copy_from(dict[dict.size - @size, @size])
  end

  # Gives 0 at the end of the stream.
  def read(slice : Bytes) : Int32
    while @taken == @size && (@tables || @stored_left > 0 || !@last_block)
      decode_more
    end
    count = Math.min(slice.size, @size - @taken)
    slice.copy_from(@output[@taken, count])
    @taken += count
    count
  end

  private def decode_more : Nil
    if @size >= 2 * WINDOW_SIZE
      @output.move_from(@output[@size - WINDOW_SIZE, WINDOW_SIZE])
      @size = @taken = WINDOW_SIZE
    end
    if tables = @tables
      decode_symbols(*tables)
    elsif @stored_left > 0
      count = @io.read_fully?(@output[@size, Math.min(@stored_left, @output.size - @size)]) || fail("buffer error")
      @size += count
      @stored_left -= count
    else
      start_block
    end
  end

  private def start_block : Nil
    @last_block = take(1) == 1
    case take(2)
    when 0
      take(@bit_count)
      @stored_left = take(16)
      fail("invalid stored block lengths") unless take(16) == @stored_left ^ 0xffff
    when 1 then @tables = {FIXED_SYMBOLS, FIXED_OFFSETS}
    when 2 then @tables = read_tables
    else        fail("invalid block type")
    end
  end

  private def read_tables : {Slice(Int32), Slice(Int32)}
    symbol_count, offset_count, length_count = take(5) + 257, take(5) + 1, take(4) + 4
    code_lengths = Array.new(LENGTH_ORDER.size, 0)
    length_count.times { |index| code_lengths[LENGTH_ORDER[index]] = take(3) }
    length_table = Inflater.table(code_lengths)
    lengths = [] of Int32
    while lengths.size < symbol_count + offset_count
      case symbol = next_symbol(length_table)
      when 16 then (take(2) + 3).times { lengths << (lengths.last? || fail("invalid bit length repeat")) }
      when 17 then (take(3) + 3).times { lengths << 0 }
      when 18 then (take(7) + 11).times { lengths << 0 }
      else         lengths << symbol
      end
    end
    fail("invalid bit length repeat") if lengths.size > symbol_count + offset_count
    {Inflater.table(lengths[0, symbol_count]), Inflater.table(lengths[symbol_count..])}
  end

  private def decode_symbols(symbols : Slice(Int32), offsets : Slice(Int32)) : Nil
    while @size < 2 * WINDOW_SIZE
      symbol = next_symbol(symbols)
      return @tables = nil if symbol == END_OF_BLOCK
      next copy_match(symbol - END_OF_BLOCK - 1, offsets) if symbol > END_OF_BLOCK
      @output[@size] = symbol.to_u8!
      @size += 1
    end
  end

  private def copy_match(length_code : Int32, offsets : Slice(Int32)) : Nil
    fail("invalid literal/length code") if length_code > 28
    length = length_code == 28 ? LONGEST_MATCH : 3 + widened(length_code, 2)
    offset_code = next_symbol(offsets)
    fail("invalid distance code") if offset_code > 29
    offset = 1 + widened(offset_code, 1)
    fail("invalid distance too far back") if offset > @size
    length.times { |index| @output[@size + index] = @output[@size + index - offset] }
    @size += length
  end

  # A length or a distance is coded like a float: an exponent and *precision* bits in the code, and the rest in extra bits.
  private def widened(code : Int32, precision : Int32) : Int32
    extra = (code >> precision) - 1
    extra <= 0 ? code : ((1 << precision | code & (1 << precision) - 1) << extra) + take(extra)
  end

  private def next_symbol(table : Slice(Int32)) : Int32
    loop do
      entry = table[@bits & table.size - 1]
      length = entry & 15
      if length > 0 && length <= @bit_count
        take(length)
        return entry >> 4
      end
      fail("invalid code") if table.size <= 1 << @bit_count
      load_byte
    end
  end

  private def take(count : Int32) : Int32
    while @bit_count < count
      load_byte
    end
    value = @bits & (1 << count) - 1
    @bits >>= count
    @bit_count -= count
    value
  end

  private def load_byte : Nil
    @bits |= (@io.read_byte || fail("buffer error")).to_i << @bit_count
    @bit_count += 8
  end

  private def fail(problem : String) : NoReturn
    raise Error.new("deflate: #{problem}")
  end
end
