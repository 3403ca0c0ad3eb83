# A pattern of `%` directives by which times are written and read.
struct Time::Format
  class Error < ::Exception
  end

  MONTH_NAMES = "January February March April May June July August September October November December".split
  DAY_NAMES   = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split

  @pattern : String
  @location : Location?

  # *location* applies to parsed text that names no zone.
  def initialize(@pattern : String, @location : Location? = nil)
  end

  def pattern : String
    @pattern
  end

  def parse(string : String, location : Location? = @location) : Time
    Reader.new(string).read(@pattern).time(location)
  end

  def format(time : Time) : String
    Writer.write(time, @pattern)
  end

  def format(time : Time, io : IO) : Nil
    io << format(time)
  end

  # :nodoc:
  # Cuts a pattern into directives, each with its `%`, and the text between them.
  def self.each_piece(pattern : String, & : String ->) : Nil
    start = 0
    while start < pattern.bytesize
      stop = pattern.byte_at(start) === '%' ? directive_end(pattern, start + 1) : pattern.byte_index('%', start) || pattern.bytesize
      yield pattern.byte_slice(start, stop - start)
      start = stop
    end
  end

  # :nodoc:
  # The pattern that a directive is short for.
  def self.expansion(directive : String) : String?
    case directive
    when "%c"       then "%a %b %e %T %Y"
    when "%D", "%x" then "%m/%d/%y"
    when "%F"       then "%Y-%m-%d"
    when "%r"       then "%I:%M:%S %P"
    when "%R"       then "%H:%M"
    when "%T", "%X" then "%H:%M:%S"
    when "%n"       then "\n"
    when "%t"       then "\t"
    end
  end

  # A flag counts only before a letter that takes it. Otherwise it ends a piece that is plain text.
  private def self.directive_end(pattern : String, at : Int32) : Int32
    return at if at == pattern.bytesize
    return at + 3 if pattern.byte_slice(at, 3) == "::z"
    letters = case pattern.byte_at(at).unsafe_chr
              when '^'           then "aAbBhZ"
              when '-'           then "dm"
              when '_'           then "m"
              when ':'           then "z"
              when '3', '6', '9' then "N"
              else                    ""
              end
    following = pattern.byte_at?(at + 1)
    following && letters.includes?(following.unsafe_chr) ? at + 2 : at + 1
  end
end

@[Autoload(Time::Format::Writer)]
require "./format/writer"
@[Autoload(Time::Format::Reader)]
require "./format/reader"
@[Autoload(Time::Format::RFC_3339, Time::Format::ISO_8601_DATE, Time::Format::ISO_8601_DATE_TIME, Time::Format::ISO_8601_TIME)]
require "./format/iso_8601"
@[Autoload(Time::Format::RFC_2822, Time::Format::HTTP_DATE)]
require "./format/rfc_2822"
@[Autoload(Time::Format::YAML_DATE)]
require "./format/yaml_date"
