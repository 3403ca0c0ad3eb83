# The fields of a time in the proleptic Gregorian calendar. Day number 0 is 0001-01-01, a Monday.
struct Time
  enum DayOfWeek
    Monday = 1
    Tuesday
    Wednesday
    Thursday
    Friday
    Saturday
    Sunday

    # Takes 0 for Sunday as well as 7.
    def self.from_value(value : Int32) : self
      from_value?(value == 0 ? 7 : value) || raise ArgumentError.new("Unknown enum #{self} value: #{value}")
    end
  end

  def self.leap_year?(year : Int) : Bool
    raise ArgumentError.new("Invalid year") unless 1 <= year <= 9999
    year % (year % 100 == 0 ? 400 : 4) == 0
  end

  def self.days_in_year(year : Int) : Int32
    leap_year?(year) ? 366 : 365
  end

  def self.days_in_month(year : Int, month : Int) : Int32
    raise ArgumentError.new("Invalid month") unless 1 <= month <= 12
    february = leap_year?(year) ? 29 : 28
    month == 2 ? february : 30 + (month.to_i + month.to_i // 8) % 2
  end

  # Counting years from March puts the leap day last, and makes five months always 153 days.
  protected def self.day_number(year : Int32, month : Int32, day : Int32) : Int32
    years = month > 2 ? year : year - 1
    years * 365 + years // 4 - years // 100 + years // 400 + (153 * ((month + 9) % 12) + 2) // 5 + day - 307
  end

  def self.week_date(year : Int32, week : Int32, day_of_week : Int32 | DayOfWeek, hour : Int32 = 0, minute : Int32 = 0,
                     second : Int32 = 0, *, nanosecond : Int32 = 0, location : Location = Location.local) : Time
    raise ArgumentError.new("Invalid time") unless 1 <= week <= 53 && 1 <= day_of_week.to_i <= 7
    in_first_week = utc(year, 1, 4, hour, minute, second, nanosecond: nanosecond)
    in_first_week.shift(days: (week - 1) * 7 + day_of_week.to_i - 1 - day_number(year, 1, 4) % 7).to_local_in(location)
  end

  def self.month_week_date(year : Int32, month : Int32, week : Int32, day_of_week : Int32 | DayOfWeek, hour : Int32 = 0,
                           minute : Int32 = 0, second : Int32 = 0, *, nanosecond : Int32 = 0,
                           location : Location = Location.local) : Time
    raise ArgumentError.new("Invalid week of month") unless 1 <= week <= 5
    raise ArgumentError.new("Invalid day of week") unless 0 <= day_of_week.to_i <= 7
    day = 1 + (day_of_week.to_i - 1 - day_number(year, month, 1)) % 7 + (week - 1) * 7
    day -= 7 if day > days_in_month(year, month)
    local(year, month, day, hour, minute, second, nanosecond: nanosecond, location: location)
  end

  def date : {Int32, Int32, Int32}
    days = day_number
    years = (days + 306) * 400 // 146_097
    years += 1 if Time.day_number(years + 1, 3, 1) <= days
    since_march = days - Time.day_number(years, 3, 1)
    months = (5 * since_march + 2) // 153
    {months < 10 ? years : years + 1, (months + 2) % 12 + 1, since_march - (153 * months + 2) // 5 + 1}
  end

  def year : Int32
    date[0]
  end

  def month : Int32
    date[1]
  end

  def day : Int32
    date[2]
  end

  def hour : Int32
    second_of_day // 3600
  end

  def minute : Int32
    second_of_day // 60 % 60
  end

  def second : Int32
    second_of_day % 60
  end

  def millisecond : Int32
    @nanoseconds // 1_000_000
  end

  def nanosecond : Int32
    @nanoseconds
  end

  def time_of_day : Time::Span
    Span.new(seconds: second_of_day, nanoseconds: @nanoseconds)
  end

  def day_of_year : Int32
    day_number - Time.day_number(year, 1, 1) + 1
  end

  def day_of_week : Time::DayOfWeek
    DayOfWeek.new(day_number % 7 + 1)
  end

  # The ISO year and week. A week belongs to the year that holds its Thursday.
  def calendar_week : {Int32, Int32}
    thursday = day_number - day_number % 7 + 3
    owner = year + 1
    while Time.day_number(owner, 1, 1) > thursday
      owner -= 1
    end
    {owner, (thursday - Time.day_number(owner, 1, 1)) // 7 + 1}
  end

  def monday? : Bool
    day_of_week.monday?
  end

  def tuesday? : Bool
    day_of_week.tuesday?
  end

  def wednesday? : Bool
    day_of_week.wednesday?
  end

  def thursday? : Bool
    day_of_week.thursday?
  end

  def friday? : Bool
    day_of_week.friday?
  end

  def saturday? : Bool
    day_of_week.saturday?
  end

  def sunday? : Bool
    day_of_week.sunday?
  end

  private def day_number : Int32
    (clock_seconds // SECONDS_PER_DAY).to_i
  end

  private def second_of_day : Int32
    (clock_seconds % SECONDS_PER_DAY).to_i
  end
end
