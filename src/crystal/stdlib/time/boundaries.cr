# The first and last moments of the periods that a time lies in.
struct Time
  def at_beginning_of_year : Time
    start_of_months(12)
  end

  def at_beginning_of_semester : Time
    start_of_months(6)
  end

  def at_beginning_of_quarter : Time
    start_of_months(3)
  end

  def at_beginning_of_month : Time
    start_of_months(1)
  end

  def at_beginning_of_week(start_day : Time::DayOfWeek = :monday) : Time
    at_clock(-((day_of_week.value - start_day.value) % 7) * SECONDS_PER_DAY, 0)
  end

  def at_beginning_of_day : Time
    at_clock(0, 0)
  end

  def at_beginning_of_hour : Time
    at_clock(hour * 3600, 0)
  end

  def at_beginning_of_minute : Time
    shift(-second, -nanosecond)
  end

  def at_beginning_of_second : Time
    shift(0, -nanosecond)
  end

  def at_midday : Time
    at_clock(12 * 3600, 0)
  end

  def at_end_of_year : Time
    end_of_months(12)
  end

  def at_end_of_semester : Time
    end_of_months(6)
  end

  def at_end_of_quarter : Time
    end_of_months(3)
  end

  def at_end_of_month : Time
    end_of_months(1)
  end

  def at_end_of_week : Time
    at_clock((8 - day_of_week.value) * SECONDS_PER_DAY - 1, LAST_NANOSECOND)
  end

  def at_end_of_day : Time
    at_clock(SECONDS_PER_DAY - 1, LAST_NANOSECOND)
  end

  def at_end_of_hour : Time
    at_clock(hour * 3600 + 3599, LAST_NANOSECOND)
  end

  def at_end_of_minute : Time
    shift(59 - second, LAST_NANOSECOND - nanosecond)
  end

  def at_end_of_second : Time
    shift(0, LAST_NANOSECOND - nanosecond)
  end

  private LAST_NANOSECOND = 999_999_999

  # *seconds* are counted on the clock from this day's midnight.
  private def at_clock(seconds : Int32, nanoseconds : Int32) : Time
    Time.on_clock(clock_seconds - second_of_day + seconds, nanoseconds, @location)
  end

  private def start_of_months(length : Int32) : Time
    Time.local(year, month - (month - 1) % length, 1, location: @location)
  end

  private def end_of_months(length : Int32) : Time
    last = month + -month % length
    Time.local(year, last, Time.days_in_month(year, last), 23, 59, 59, nanosecond: LAST_NANOSECOND, location: @location)
  end
end
