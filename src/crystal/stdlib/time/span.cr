# A length of time, to the nanosecond. Its parts all have the sign of the whole.
struct Time::Span
  include Comparable(Time::Span)
  include Steppable

  MAX  = new(seconds: Int64::MAX, nanoseconds: 999_999_999)
  MIN  = new(seconds: Int64::MIN, nanoseconds: -999_999_999)
  ZERO = new

  private BILLION = 1_000_000_000

  @seconds : Int64
  @nanoseconds : Int32

  def initialize(*, weeks : Int = 0, days : Int = 0, hours : Int = 0, minutes : Int = 0, seconds : Int = 0, nanoseconds : Int = 0)
    whole = (((weeks.to_i128 * 7 + days) * 24 + hours) * 60 + minutes) * 60 + seconds + nanoseconds.to_i128 // BILLION
    fraction = nanoseconds.to_i128 % BILLION
    whole, fraction = whole + 1, fraction - BILLION if whole < 0 && fraction > 0
    raise ArgumentError.new("Time::Span too big or too small") unless Int64::MIN <= whole <= Int64::MAX
    @seconds = whole.to_i64
    @nanoseconds = fraction.to_i32
  end

  def self.zero : Time::Span
    ZERO
  end

  def self.additive_identity : Time::Span
    ZERO
  end

  def days : Int64
    @seconds.tdiv(86_400)
  end

  def hours : Int32
    @seconds.remainder(86_400).tdiv(3600).to_i
  end

  def minutes : Int32
    @seconds.remainder(3600).tdiv(60).to_i
  end

  def seconds : Int32
    @seconds.remainder(60).to_i
  end

  def milliseconds : Int32
    @nanoseconds.tdiv(1_000_000)
  end

  def microseconds : Int32
    @nanoseconds.tdiv(1000)
  end

  def nanoseconds : Int32
    @nanoseconds
  end

  def total_weeks : Float64
    total_days / 7
  end

  def total_days : Float64
    total_hours / 24
  end

  def total_hours : Float64
    total_minutes / 60
  end

  def total_minutes : Float64
    total_seconds / 60
  end

  def total_seconds : Float64
    @seconds.to_f + @nanoseconds / 1e9
  end

  def total_milliseconds : Float64
    @seconds * 1e3 + @nanoseconds / 1e6
  end

  def total_microseconds : Float64
    @seconds * 1e6 + @nanoseconds / 1e3
  end

  def total_nanoseconds : Float64
    @seconds * 1e9 + @nanoseconds
  end

  def to_f : Float64
    total_seconds
  end

  # The whole seconds.
  def to_i : Int64
    @seconds
  end

  def abs : Time::Span
    negative? ? -self : self
  end

  def sign : Int32
    @seconds == 0 ? @nanoseconds.sign : @seconds.sign
  end

  def zero? : Bool
    sign == 0
  end

  def positive? : Bool
    sign > 0
  end

  def negative? : Bool
    sign < 0
  end

  def from_now : Time
    Time.local + self
  end

  def ago : Time
    Time.local - self
  end

  def +(other : Time::Span) : Time::Span
    Time::Span.new(seconds: @seconds + other.to_i, nanoseconds: @nanoseconds + other.nanoseconds)
  end

  def -(other : Time::Span) : Time::Span
    Time::Span.new(seconds: @seconds - other.to_i, nanoseconds: @nanoseconds - other.nanoseconds)
  end

  def + : Time::Span
    self
  end

  def - : Time::Span
    Time::Span.new(seconds: -@seconds, nanoseconds: -@nanoseconds)
  end

  def *(number : Int) : Time::Span
    Time::Span.new(seconds: @seconds * number, nanoseconds: @nanoseconds.to_i128 * number)
  end

  def *(number : Float) : Time::Span
    (total_nanoseconds * number).nanoseconds
  end

  def /(number : Int) : Time::Span
    Time::Span.new(nanoseconds: (@seconds.to_i128 * BILLION + @nanoseconds).tdiv(number))
  end

  def /(number : Float) : Time::Span
    (total_nanoseconds / number).nanoseconds
  end

  def /(other : Time::Span) : Float64
    total_nanoseconds / other.total_nanoseconds
  end

  def <=>(other : Time::Span) : Int32
    @seconds == other.to_i ? @nanoseconds <=> other.nanoseconds : @seconds <=> other.to_i
  end

  def clone : Time::Span
    self
  end

  # Writes `[-][days.]hh:mm:ss[.nanoseconds]`.
  def inspect(io : IO) : Nil
    io << '-' if negative?
    io << days.abs << '.' unless days == 0
    {hours, minutes, seconds}.join(io, ':') { |part| io << part.abs.to_s(precision: 2) }
    io << '.' << @nanoseconds.abs.to_s(precision: 9) unless @nanoseconds == 0
  end
end

# A number of calendar months, whose length depends on where they start.
struct Time::MonthSpan
  @value : Int64

  def initialize(value : Int)
    @value = value.to_i64
  end

  def value : Int64
    @value
  end

  def from_now : Time
    Time.local + self
  end

  def ago : Time
    Time.local - self
  end
end
