# The dates of mail and HTTP headers.
struct Time::Format
  module RFC_2822
    private HOURS_BEHIND = {"EDT" => 4, "EST" => 5, "CDT" => 5, "CST" => 6, "MDT" => 6, "MST" => 7, "PDT" => 7, "PST" => 8}

    def self.parse(string : String, kind : Location? = Location::UTC) : Time
      reader = Reader.new(string)
      skip_comments(reader)
      read_each(reader, "%a ,") if reader.peek.ascii_letter?
      read_each(reader, "%d %b")
      read_each(reader, reader.digits_ahead == 2 ? "%y %H : %M" : "%Y %H : %M")
      read_each(reader, ": %S") if reader.peek == ':'
      reader.peek.ascii_letter? ? reader.location = named_zone(reader) : reader.offset
      reader.time(kind)
    end

    def self.format(time : Time, io : IO) : Nil
      io << format(time)
    end

    def self.format(time : Time) : String
      time.to_s("%a, %-d %b %Y %T %z")
    end

    private def self.named_zone(reader : Reader) : Location
      name = reader.word
      return Location::UTC if name.in?("UT", "UTC", "GMT", "Z")
      Location.fixed(name, (HOURS_BEHIND[name]? || reader.fail("Invalid timezone")) * -3600)
    end

    # White space and comments may follow every token.
    private def self.read_each(reader : Reader, tokens : String) : Nil
      tokens.split.each { |token| skip_comments(reader.read(token)) }
    end

    private def self.skip_comments(reader : Reader) : Nil
      depth = 0
      while !reader.done? && (depth > 0 || reader.peek == '(' || reader.peek.ascii_whitespace?)
        depth += 1 if reader.peek == '('
        depth -= 1 if reader.peek == ')'
        reader.advance
      end
    end
  end

  module HTTP_DATE
    # Takes the three forms of RFC 9110: those of RFC 1123, RFC 850 and `asctime`.
    def self.parse(string : String, location : Location? = Location::UTC) : Time
      reader = Reader.new(string).read("%a")
      return reader.read(" %b %d %T %Y").time(location) unless reader.accept(",")
      reader.read(" %d")
      reader.read(reader.accept("-") ? "%b-" : " %b ")
      reader.read(reader.digits_ahead == 2 ? "%y %T " : "%Y %T ")
      reader.peek == 'G' ? reader.read("GMT").location = Location::UTC : reader.offset
      reader.time(location)
    end

    def self.format(time : Time, io : IO) : Nil
      io << format(time)
    end

    def self.format(time : Time) : String
      time.to_utc.to_s("%a, %d %b %Y %T GMT")
    end
  end
end
