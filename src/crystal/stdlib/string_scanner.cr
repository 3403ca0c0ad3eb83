# Matches patterns one after another along a String, keeping a position.
class StringScanner
  getter string : String

  @byte_offset : Int32 = 0
  # A String or Char pattern leaves its own text here.
  @last_match : Regex::MatchData | String | Nil

  def initialize(str @string : String)
  end

  # The position, in characters.
  def offset : Int32
    @string.byte_index_to_char_index(@byte_offset) || 0
  end

  def offset=(position : Int)
    raise IndexError.new if position < 0
    @byte_offset = @string.char_index_to_byte_index(position) || @string.bytesize
  end

  def scan(pattern : Regex | String | Char, *, options : Regex::MatchOptions = :none) : String?
    advance(check(pattern, options: options))
  end

  def scan_until(pattern : Regex | String | Char, *, options : Regex::MatchOptions = :none) : String?
    advance(check_until(pattern, options: options))
  end

  def skip(pattern : Regex | String | Char, *, options : Regex::MatchOptions = :none) : Int32?
    scan(pattern, options: options).try(&.size)
  end

  def skip_until(pattern : Regex | String | Char, *, options : Regex::MatchOptions = :none) : Int32?
    scan_until(pattern, options: options).try(&.size)
  end

  def check(pattern : Regex | String | Char, *, options : Regex::MatchOptions = :none) : String?
    text_through(pattern, options | Regex::MatchOptions::ANCHORED)
  end

  def check_until(pattern : Regex | String | Char, *, options : Regex::MatchOptions = :none) : String?
    text_through(pattern, options)
  end

  # A group of the last match.
  def [](n : Int | String) : String
    last = @last_match.not_nil!
    return last[n] unless last.is_a?(String)
    raise KeyError.new("Capture group '#{n}' does not exist") if n.is_a?(String)
    self[n]? || raise IndexError.new("Invalid capture group index: #{n}")
  end

  def []?(n : Int | String) : String?
    last = @last_match
    last.is_a?(String) ? (last if n == 0 || n == -1) : last.try(&.[n]?)
  end

  def [](range : Range) : Array(String)
    self[range]? || raise IndexError.new
  end

  def []?(range : Range) : Array(String)?
    last = @last_match
    last.is_a?(String) ? [last][range]? : last.try(&.[range]?)
  end

  def eos? : Bool
    @byte_offset >= @string.bytesize
  end

  def reset : Nil
    @last_match = nil
    @byte_offset = 0
  end

  def terminate : Nil
    @last_match = nil
    @byte_offset = @string.bytesize
  end

  def peek(len : Int) : String
    @string[offset, len]
  end

  def rest : String
    @string.byte_slice(@byte_offset)
  end

  def inspect(io : IO) : Nil
    around = @string[Math.max(Math.min(offset - 2, @string.size - 5), 0), 5]
    io << "#<StringScanner " << offset << "/" << @string.size << " " << around.inspect << " >"
  end

  private def advance(text : String?) : String?
    @byte_offset += text.bytesize if text
    text
  end

  # The text from the position to the end of the next match.
  private def text_through(pattern : Regex, options : Regex::MatchOptions) : String?
    @last_match = found = pattern.match_at_byte_index(@string, @byte_offset, options)
    Zoisite::Text.between(@string, @byte_offset, found.byte_end) if found
  end

  private def text_through(pattern : String | Char, options : Regex::MatchOptions) : String?
    text = pattern.to_s
    start = if options.anchored?
              @byte_offset if @string.byte_slice(@byte_offset, text.bytesize) == text
            else
              @string.byte_index(text, @byte_offset)
            end
    @last_match = start ? text : nil
    Zoisite::Text.between(@string, @byte_offset, start + text.bytesize) if start
  end
end
