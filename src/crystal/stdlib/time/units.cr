# Durations written as `5.seconds`.
struct Int
  def weeks : Time::Span
    Time::Span.new(days: to_i64 * 7)
  end

  def week : Time::Span
    weeks
  end

  def days : Time::Span
    Time::Span.new(days: self)
  end

  def day : Time::Span
    days
  end

  def hours : Time::Span
    Time::Span.new(hours: self)
  end

  def hour : Time::Span
    hours
  end

  def minutes : Time::Span
    Time::Span.new(minutes: self)
  end

  def minute : Time::Span
    minutes
  end

  def seconds : Time::Span
    Time::Span.new(seconds: self)
  end

  def second : Time::Span
    seconds
  end

  def milliseconds : Time::Span
    Time::Span.new(seconds: to_i64 // 1000, nanoseconds: to_i64 % 1000 * 1_000_000)
  end

  def millisecond : Time::Span
    milliseconds
  end

  def microseconds : Time::Span
    Time::Span.new(seconds: to_i64 // 1_000_000, nanoseconds: to_i64 % 1_000_000 * 1000)
  end

  def microsecond : Time::Span
    microseconds
  end

  def nanoseconds : Time::Span
    Time::Span.new(nanoseconds: self)
  end

  def nanosecond : Time::Span
    nanoseconds
  end

  def months : Time::MonthSpan
    Time::MonthSpan.new(self)
  end

  def month : Time::MonthSpan
    months
  end

  def years : Time::MonthSpan
    Time::MonthSpan.new(to_i64 * 12)
  end

  def year : Time::MonthSpan
    years
  end
end

struct Float
  def weeks : Time::Span
    (self * 7).days
  end

  def days : Time::Span
    (self * 24).hours
  end

  def hours : Time::Span
    (self * 60).minutes
  end

  def minutes : Time::Span
    (self * 60).seconds
  end

  def seconds : Time::Span
    Time::Span.new(seconds: to_i64, nanoseconds: ((to_f - trunc) * 1e9).round.to_i64)
  end

  def milliseconds : Time::Span
    (to_f / 1e3).seconds
  end

  def microseconds : Time::Span
    (to_f / 1e6).seconds
  end

  def nanoseconds : Time::Span
    (to_f / 1e9).seconds
  end
end
