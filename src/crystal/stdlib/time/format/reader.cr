# :nodoc:
# Collects the fields of a time from text, by patterns or piece by piece.
class Time::Format::Reader
  @text : String
  @position = 0
  @year = 1
  @month = 1
  @day = 1
  @hour = 0
  @minute = 0
  @second = 0
  @nanosecond = 0
  @day_of_year : Int32?
  @week_year : Int32?
  @week : Int32?
  @weekday : Int32?
  @twelve_hours = false
  @afternoon = false
  @unix_seconds : Int64?
  @location : Location?

  def initialize(@text : String)
  end

  def year=(@year : Int32)
  end

  def location=(@location : Location?)
  end

  def time(default_location : Location?) : Time
    @unix_seconds.try { |seconds| return Time.unix(seconds).shift(0, @nanosecond) }
    location = @location || default_location
    raise Error.new("Time format did not include time zone and no default location provided: #{@text.inspect}") unless location
    week, weekday = @week, @weekday
    if week && weekday
      return Time.week_date(@week_year || @year, week, weekday, hour, @minute, @second, nanosecond: @nanosecond, location: location)
    end
    @day_of_year.try do |ordinal|
      fail("Invalid day of year") unless 1 <= ordinal <= Time.days_in_year(@year)
      _, @month, @day = Time.utc(@year, 1, 1).shift(days: ordinal - 1).date
    end
    Time.local(@year, @month, @day, hour, @minute, @second, nanosecond: @nanosecond, location: location)
  end

  def read(pattern : String) : self
    Format.each_piece(pattern) do |piece|
      next if piece.starts_with?('%') && directive(piece)
      (piece == "%%" ? "%" : piece).each_char { |char| char.ascii_whitespace? ? skip_spaces : expect(char) }
    end
    self
  end

  def done? : Bool
    @position >= @text.bytesize
  end

  def peek : Char
    done? ? '\0' : Zoisite::Text.char_at_offset(@text, @position)
  end

  def advance : Nil
    @position += Zoisite::Text.width_at(@text, @position) unless done?
  end

  # Steps over the next character if it is one of *chars*.
  def accept(chars : String) : Bool
    found = chars.includes?(peek)
    advance if found
    found
  end

  def expect(char : Char) : Nil
    fail("Expected #{char.inspect} but the end of the input was reached") if done?
    fail("Unexpected char: #{peek.inspect} (expected #{char.inspect})") unless peek == char
    advance
  end

  def skip_spaces : Nil
    while peek.ascii_whitespace?
      advance
    end
  end

  def digits_ahead : Int32
    count = 0
    while @text.byte_at?(@position + count).try(&.unsafe_chr.ascii_number?)
      count += 1
    end
    count
  end

  def number(most_digits : Int32) : Int32
    digits(most_digits).to_i
  end

  def word : String
    take(&.ascii_letter?)
  end

  # Reads all the digits after a decimal mark as a part of *unit* seconds.
  def fraction_of(unit : Int32) : Nil
    seconds, nanoseconds = (billionths(Int32::MAX).to_i64 * unit).divmod(1_000_000_000)
    @minute += seconds.to_i // 60
    @second += seconds.to_i % 60
    @nanosecond = nanoseconds.to_i
  end

  # Reads `Z`, `UTC`, or a sign with hours and perhaps minutes and seconds.
  def offset : Nil
    if peek.ascii_letter?
      fail("Invalid timezone") unless accept("Zz") || word == "UTC"
      @location = Location::UTC
    else
      sign = peek == '-' ? -1 : 1
      fail("Invalid timezone") unless accept("+-") && digits_ahead > 0
      @location = Location.fixed(sign * (number(digits_ahead == 3 ? 1 : 2) * 3600 + offset_part * 60 + offset_part))
    end
  end

  def fail(problem : String) : NoReturn
    raise Error.new("#{problem} at #{@position}: #{"#{@text.byte_slice(0, @position)}>>#{@text.byte_slice(@position)}".inspect}")
  end

  private def directive(directive : String) : Bool
    case directive
    when "%Y"                                  then @year = number(4)
    when "%C"                                  then @year = number(2) * 100
    when "%y"                                  then @year = short_year
    when "%m", "%-m"                           then @month = number(2)
    when "%_m"                                 then @month = blank_padded
    when "%B", "%b", "%h", "%^B", "%^b", "%^h" then @month = name_in(MONTH_NAMES, "month") + 1
    when "%d", "%-d"                           then @day = number(2)
    when "%e"                                  then @day = blank_padded
    when "%j"                                  then @day_of_year = number(3)
    when "%A", "%a", "%^A", "%^a"              then name_in(DAY_NAMES, "day name")
    when "%u", "%w"                            then @weekday = (number(1) + 6) % 7 + 1
    when "%G"                                  then @week_year = number(4)
    when "%g"                                  then @week_year = short_year
    when "%V"                                  then @week = number(2)
    when "%H", "%k", "%I", "%l"                then read_hour(directive)
    when "%p", "%P"                            then read_half_of_day
    when "%M"                                  then @minute = number(2)
    when "%S"                                  then @second = number(2)
    when "%L", "%3N"                           then @nanosecond = billionths(3)
    when "%6N"                                 then @nanosecond = billionths(6)
    when "%9N"                                 then @nanosecond = billionths(9)
    when "%N"                                  then fraction_of(1)
    when "%s"                                  then @unix_seconds = (accept("-") ? -1_i64 : 1_i64) * digits(18).to_i64
    when "%z", "%:z", "%::z"                   then offset
    when "%Z", "%^Z"                           then read_location
    else                                            read(Format.expansion(directive) || return false)
    end
    true
  end

  private def take(& : Char -> Bool) : String
    start = @position
    while !done? && yield peek
      advance
    end
    @text.byte_slice(start, @position - start)
  end

  private def digits(most : Int32) : String
    count = {digits_ahead, most}.min
    fail("Invalid number") if count == 0
    @position += count
    @text.byte_slice(@position - count, count)
  end

  private def billionths(most_digits : Int32) : Int32
    (digits(most_digits) + "00000000").byte_slice(0, 9).to_i
  end

  private def blank_padded : Int32
    number(accept(" ") ? 1 : 2)
  end

  private def short_year : Int32
    year = number(2)
    year + (year < 69 ? 2000 : 1900)
  end

  private def offset_part : Int32
    return 0 unless accept(":") || digits_ahead > 0
    fail("Invalid timezone") if digits_ahead < 2
    number(2)
  end

  private def name_in(names : Array(String), kind : String) : Int32
    written = word.capitalize
    (names.index(&.starts_with?(written)) if written.size >= 3) || fail("Invalid #{kind}")
  end

  private def read_hour(directive : String) : Nil
    @hour = directive == "%k" || directive == "%l" ? blank_padded : number(2)
    @twelve_hours = directive == "%I" || directive == "%l"
  end

  private def read_half_of_day : Nil
    half = word.downcase
    fail("Invalid am/pm") unless half == "am" || half == "pm"
    @afternoon = half == "pm"
  end

  private def read_location : Nil
    return offset unless peek.ascii_letter?
    name = take { |char| char.ascii_alphanumeric? || "/_+-".includes?(char) }
    @location = name == "Z" ? Location::UTC : Location.load(name)
  end

  private def hour : Int32
    return @hour unless @twelve_hours
    fail("Invalid hour for 12-hour clock") if @hour > 12 || (@hour == 0 && !@afternoon)
    @hour % 12 + (@afternoon ? 12 : 0)
  end
end
