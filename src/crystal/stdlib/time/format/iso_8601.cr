# ISO 8601, and the strict profile of it that RFC 3339 defines.
struct Time::Format
  module RFC_3339
    def self.parse(string : String, location : Location? = Location::UTC) : Time
      reader = Reader.new(string).read("%F")
      reader.expect('T') unless reader.accept("t ")
      reader.read("%T")
      reader.fraction_of(1) if reader.accept(".")
      reader.read("%z").time(location)
    end

    def self.format(time : Time, io : IO, fraction_digits : Int = 0, *, preferred_separator : Char = 'T') : Nil
      io << format(time, fraction_digits, preferred_separator: preferred_separator)
    end

    def self.format(time : Time, fraction_digits : Int = 0, *, preferred_separator : Char = 'T') : String
      raise ArgumentError.new("Invalid fraction digits: #{fraction_digits}") unless 0 <= fraction_digits <= 9 && fraction_digits % 3 == 0
      time.to_s("%F#{preferred_separator}%T#{".%#{fraction_digits}N" if fraction_digits > 0}#{time.utc? ? "Z" : "%:z"}")
    end
  end

  private module WritingToIO
    def format(time : Time, io : IO) : Nil
      io << format(time)
    end
  end

  module ISO_8601_DATE
    extend WritingToIO

    def self.parse(string : String, location : Location? = Location::UTC) : Time
      read(Reader.new(string)).time(location)
    end

    def self.format(time : Time) : String
      time.to_s("%F")
    end

    # :nodoc:
    # A calendar, ordinal or week date, with hyphens or without.
    def self.read(reader : Reader) : Reader
      hyphen = reader.read("%Y").accept("-") ? "-" : ""
      return reader.read("%V#{hyphen}%u") if reader.accept("W")
      reader.read(reader.digits_ahead == 3 ? "%j" : "%m#{hyphen}%d")
    end
  end

  module ISO_8601_TIME
    extend WritingToIO

    def self.parse(string : String, location : Location? = Location::UTC) : Time
      read(Reader.new(string)).time(location)
    end

    def self.format(time : Time) : String
      time.to_s(time.utc? ? "%TZ" : "%T%:z")
    end

    # :nodoc:
    # Hours and perhaps minutes and seconds, the last of which may have a fraction; then the offset.
    def self.read(reader : Reader) : Reader
      reader.read("%H")
      unit = 3600
      while unit > 1 && (reader.accept(":") || reader.digits_ahead > 0)
        reader.read(unit == 3600 ? "%M" : "%S")
        unit //= 60
      end
      reader.fraction_of(unit) if reader.accept(".,")
      reader.read("%z")
    end
  end

  module ISO_8601_DATE_TIME
    extend WritingToIO

    def self.parse(string : String, location : Location? = Location::UTC) : Time
      reader = ISO_8601_DATE.read(Reader.new(string))
      reader.accept("Tt")
      ISO_8601_TIME.read(reader).time(location)
    end

    def self.format(time : Time) : String
      RFC_3339.format(time)
    end
  end
end
