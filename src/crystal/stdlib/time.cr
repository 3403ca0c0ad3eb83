# An instant between the years 1 and 9999, as the clocks of one location show it.
struct Time
  include Comparable(Time)
  include Steppable

  class Error < Exception
  end

  class FloatingTimeConversionError < Error
  end

  SECONDS_PER_MINUTE          = 60
  SECONDS_PER_HOUR            = 3600
  SECONDS_PER_DAY             = 86_400
  SECONDS_PER_WEEK            = 604_800
  NANOSECONDS_PER_MICROSECOND = 1000_i64
  NANOSECONDS_PER_MILLISECOND = 1_000_000_i64
  NANOSECONDS_PER_SECOND      = 1_000_000_000_i64
  NANOSECONDS_PER_MINUTE      = 60_000_000_000_i64
  MAX_SECONDS                 = 315_537_897_599_i64
  UNIX_EPOCH                  = unix(0)

  private UNIX_SECONDS = 62_135_596_800_i64

  # Counted from the start of the year 1, in UTC.
  @seconds : Int64
  @nanoseconds : Int32
  @location : Location
  # Looked up once, since every field of the date needs it.
  @offset : Int32

  def initialize(*, @seconds : Int64, @nanoseconds : Int32, @location : Location)
    near = -SECONDS_PER_WEEK < seconds < MAX_SECONDS + SECONDS_PER_WEEK
    @offset = near ? location.offset_at(seconds - UNIX_SECONDS) : 0
    raise ArgumentError.new("Invalid time: seconds out of range") unless 0 <= seconds + @offset <= MAX_SECONDS
    raise ArgumentError.new("Invalid time: nanoseconds out of range") unless 0 <= nanoseconds < NANOSECONDS_PER_SECOND
  end

  def self.utc : Time
    local(Location::UTC)
  end

  def self.local(location : Location = Location.local) : Time
    now = wall_clock
    new(seconds: UNIX_SECONDS + now // 1_000_000, nanoseconds: (now % 1_000_000 * 1000).to_i, location: location)
  end

  def self.utc(year : Int32, month : Int32, day : Int32, hour : Int32 = 0, minute : Int32 = 0, second : Int32 = 0, *,
               nanosecond : Int32 = 0) : Time
    local(year, month, day, hour, minute, second, nanosecond: nanosecond, location: Location::UTC)
  end

  def self.local(year : Int32, month : Int32, day : Int32, hour : Int32 = 0, minute : Int32 = 0, second : Int32 = 0, *,
                 nanosecond : Int32 = 0, location : Location = Location.local) : Time
    valid_date = 1 <= year <= 9999 && 1 <= month <= 12 && 1 <= day <= days_in_month(year, month)
    valid_clock = 0 <= hour < 24 && 0 <= minute < 60 && 0 <= second < 60 && 0 <= nanosecond < NANOSECONDS_PER_SECOND
    end_of_day = hour == 24 && minute == 0 && second == 0 && nanosecond == 0
    raise ArgumentError.new("Invalid time") unless valid_date && (valid_clock || end_of_day)
    on_clock(day_number(year, month, day).to_i64 * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second, nanosecond, location)
  end

  def self.utc(*, seconds : Int64, nanoseconds : Int32) : Time
    new(seconds: seconds, nanoseconds: nanoseconds, location: Location::UTC)
  end

  def self.unix(seconds : Int) : Time
    utc(seconds: UNIX_SECONDS + seconds, nanoseconds: 0)
  end

  def self.unix_ms(milliseconds : Int) : Time
    unix(milliseconds.to_i64 // 1000).shift(0, milliseconds.to_i64 % 1000 * NANOSECONDS_PER_MILLISECOND)
  end

  def self.unix_ns(nanoseconds : Int) : Time
    unix(0).shift(0, nanoseconds)
  end

  def self.monotonic : Time::Span
    Span.new(nanoseconds: monotonic_clock)
  end

  def self.instant : Time::Instant
    Instant.new(0, 0) + monotonic
  end

  def self.measure(& : ->) : Time::Span
    start = monotonic
    yield
    monotonic - start
  end

  # The instant at which the clocks of *location* show *seconds*. The offset that holds at that reading taken as UTC is a first guess.
  protected def self.on_clock(seconds : Int64, nanoseconds : Int32, location : Location) : Time
    reading = seconds.clamp(0_i64, MAX_SECONDS) - UNIX_SECONDS
    offset = location.offset_at(reading - location.offset_at(reading))
    new(seconds: seconds - offset, nanoseconds: nanoseconds, location: location)
  end

  @[Native("formats.wallClock")]
  private def self.wall_clock : Int64
  end

  @[Native("formats.monotonicClock")]
  private def self.monotonic_clock : Int64
  end

  def location : Location
    @location
  end

  def zone : Time::Location::Zone
    @location.lookup(self)
  end

  def offset : Int32
    @offset
  end

  def utc? : Bool
    @location.utc?
  end

  def local? : Bool
    @location.local?
  end

  def in(location : Location) : Time
    Time.new(seconds: @seconds, nanoseconds: @nanoseconds, location: location)
  end

  def to_utc : Time
    self.in(Location::UTC)
  end

  def to_local : Time
    self.in(Location.local)
  end

  def to_local_in(location : Location) : Time
    Time.on_clock(clock_seconds, @nanoseconds, location)
  end

  # Since the start of year 1. Shards that reopen Time build new ones from it.
  protected def total_seconds : Int64
    @seconds
  end

  def to_unix : Int64
    @seconds - UNIX_SECONDS
  end

  def to_unix_ms : Int64
    to_unix * 1000 + millisecond
  end

  def to_unix_ns : Int128
    to_unix.to_i128 * NANOSECONDS_PER_SECOND + @nanoseconds
  end

  def to_unix_f : Float64
    to_unix + @nanoseconds / 1e9
  end

  def +(span : Time::Span) : Time
    shift(span.to_i, span.nanoseconds)
  end

  def -(span : Time::Span) : Time
    shift(-span.to_i, -span.nanoseconds)
  end

  def +(span : Time::MonthSpan) : Time
    shift(months: span.value)
  end

  def -(span : Time::MonthSpan) : Time
    shift(months: -span.value)
  end

  def -(other : Time) : Time::Span
    Span.new(seconds: to_unix - other.to_unix, nanoseconds: @nanoseconds - other.nanosecond)
  end

  # Moves by elapsed time.
  def shift(seconds : Int, nanoseconds : Int) : Time
    fraction = nanoseconds.to_i128 + @nanoseconds
    whole = @seconds + seconds + fraction // NANOSECONDS_PER_SECOND
    Time.new(seconds: whole, nanoseconds: (fraction % NANOSECONDS_PER_SECOND).to_i, location: @location)
  end

  # Moves by what the calendar and the clock show, largest unit first.
  def shift(*, years : Int = 0, months : Int = 0, weeks : Int = 0, days : Int = 0,
            hours : Int = 0, minutes : Int = 0, seconds : Int = 0, nanoseconds : Int = 0) : Time
    from_year, from_month, from_day = date
    to_year, month_index = (from_year * 12 + from_month - 1 + years.to_i * 12 + months.to_i).divmod(12)
    raise ArgumentError.new("Invalid time") unless 1 <= to_year <= 9999
    to_day = {from_day, Time.days_in_month(to_year, month_index + 1)}.min
    start = Time.day_number(to_year, month_index + 1, to_day).to_i64 * SECONDS_PER_DAY + second_of_day
    reading = start + weeks * SECONDS_PER_WEEK + days * SECONDS_PER_DAY + hours * 3600 + minutes * 60 + seconds
    Time.utc(seconds: reading, nanoseconds: @nanoseconds).shift(0, nanoseconds).to_local_in(@location)
  end

  def <=>(other : Time) : Int32
    to_unix == other.to_unix ? @nanoseconds <=> other.nanosecond : to_unix <=> other.to_unix
  end

  def ==(other : Time) : Bool
    to_unix == other.to_unix && @nanoseconds == other.nanosecond
  end

  def hash(hasher)
    @nanoseconds.hash(@seconds.hash(hasher))
  end

  def clone : Time
    self
  end

  private def clock_seconds : Int64
    @seconds + @offset
  end
end

require "./time/span"
require "./time/calendar"
require "./time/boundaries"
require "./time/text"

@[Autoload(Time::Instant)]
require "./time/instant"
@[Autoload(Time::Location)]
require "./time/location"
@[Autoload(Time::Format)]
require "./time/format"
