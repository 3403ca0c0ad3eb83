# Times to and from text.
struct Time
  def self.parse(time : String, pattern : String, location : Location) : Time
    Format.new(pattern, location).parse(time)
  end

  # The text must name its time zone.
  def self.parse!(time : String, pattern : String) : Time
    Format.new(pattern).parse(time)
  end

  def self.parse_utc(time : String, pattern : String) : Time
    parse(time, pattern, Location::UTC)
  end

  def self.parse_local(time : String, pattern : String) : Time
    parse(time, pattern, Location.local)
  end

  def self.parse_rfc3339(time : String) : Time
    Format::RFC_3339.parse(time)
  end

  def self.parse_iso8601(time : String) : Time
    Format::ISO_8601_DATE_TIME.parse(time)
  end

  def self.parse_rfc2822(time : String) : Time
    Format::RFC_2822.parse(time)
  end

  def to_s(io : IO) : Nil
    to_s(io, "%F %T ")
    io << (utc? ? "UTC" : zone.format)
  end

  def to_s(format : String) : String
    Format.new(format).format(self)
  end

  def to_s(io : IO, format : String) : Nil
    io << to_s(format)
  end

  def inspect(io : IO, with_nanoseconds : Bool = true) : Nil
    to_s(io, with_nanoseconds && @nanoseconds != 0 ? "%F %T.%N" : "%F %T")
    io << (utc? ? "Z" : zone.format)
    io << '[' << @location.name << ']' unless @location.fixed?
  end

  def to_rfc3339(*, fraction_digits : Int = 0) : String
    Format::RFC_3339.format(to_utc, fraction_digits)
  end

  def to_rfc3339(io : IO, *, fraction_digits : Int = 0) : Nil
    io << to_rfc3339(fraction_digits: fraction_digits)
  end

  def to_rfc2822 : String
    Format::RFC_2822.format(to_utc)
  end

  def to_rfc2822(io : IO) : Nil
    io << to_rfc2822
  end
end
