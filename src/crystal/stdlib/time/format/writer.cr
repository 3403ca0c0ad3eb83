# :nodoc:
# Writes a time by a pattern. What is not a directive stands for itself.
module Time::Format::Writer
  def self.write(time : Time, pattern : String) : String
    text = ""
    Format.each_piece(pattern) { |piece| text += piece.starts_with?('%') ? directive(time, piece) : piece }
    text
  end

  private def self.directive(time : Time, directive : String) : String
    plain = directive.bytesize == 2 ? date_field(time, directive[1]) || clock_field(time, directive[1]) : flagged_field(time, directive)
    plain || zone_field(time, directive) || Format.expansion(directive).try { |pattern| write(time, pattern) } ||
      (directive == "%%" ? "%" : directive)
  end

  private def self.date_field(time : Time, letter : Char) : String?
    case letter
    when 'Y'      then padded(time.year, 4)
    when 'm'      then padded(time.month)
    when 'd'      then padded(time.day)
    when 'C'      then (time.year // 100).to_s
    when 'y'      then padded(time.year % 100)
    when 'e'      then padded(time.day, 2, ' ')
    when 'j'      then padded(time.day_of_year, 3)
    when 'B'      then MONTH_NAMES[time.month - 1]
    when 'b', 'h' then MONTH_NAMES[time.month - 1].byte_slice(0, 3)
    when 'A'      then DAY_NAMES[time.day_of_week.value % 7]
    when 'a'      then DAY_NAMES[time.day_of_week.value % 7].byte_slice(0, 3)
    when 'u'      then time.day_of_week.value.to_s
    when 'w'      then (time.day_of_week.value % 7).to_s
    when 'G'      then padded(time.calendar_week[0], 4)
    when 'g'      then padded(time.calendar_week[0] % 100)
    when 'V'      then padded(time.calendar_week[1])
    end
  end

  private def self.clock_field(time : Time, letter : Char) : String?
    case letter
    when 'H' then padded(time.hour)
    when 'M' then padded(time.minute)
    when 'S' then padded(time.second)
    when 'k' then padded(time.hour, 2, ' ')
    when 'I' then padded((time.hour + 11) % 12 + 1)
    when 'l' then padded((time.hour + 11) % 12 + 1, 2, ' ')
    when 'p' then time.hour < 12 ? "am" : "pm"
    when 'P' then time.hour < 12 ? "AM" : "PM"
    when 'L' then padded(time.millisecond, 3)
    when 'N' then padded(time.nanosecond, 9)
    when 's' then time.to_unix.to_s
    end
  end

  private def self.flagged_field(time : Time, directive : String) : String?
    case directive
    when "%_m" then padded(time.month, 2, ' ')
    when "%-m" then time.month.to_s
    when "%-d" then time.day.to_s
    when "%3N" then padded(time.millisecond, 3)
    when "%6N" then padded(time.nanosecond // 1000, 6)
    when "%9N" then padded(time.nanosecond, 9)
    when "%^A", "%^a", "%^B", "%^b", "%^h"
      write(time, "%" + directive.byte_slice(2, 1)).upcase
    end
  end

  private def self.zone_field(time : Time, directive : String) : String?
    case directive
    when "%z", "%:z", "%::z" then time.zone.format(with_colon: directive != "%z", with_seconds: directive == "%::z")
    when "%Z"                then time.location.name
    when "%^Z"               then time.zone.name
    end
  end

  private def self.padded(number : Int32, width : Int32 = 2, filler : Char = '0') : String
    digits = number.to_s
    digits.bytesize < width ? digits.rjust(width, filler) : digits
  end
end
