# A reading of the monotonic clock, which means something only beside another one.
struct Time::Instant
  include Comparable(Time::Instant)

  @seconds : Int64
  @nanoseconds : Int32

  # :nodoc:
  def initialize(@seconds : Int64, @nanoseconds : Int32)
  end

  def +(other : Time::Span) : Time::Instant
    later = reading + other
    Instant.new(later.to_i, later.nanoseconds)
  end

  def -(other : Time::Span) : Time::Instant
    self + -other
  end

  def -(other : Time::Instant) : Time::Span
    reading - other.reading
  end

  def <=>(other : Time::Instant) : Int32
    reading <=> other.reading
  end

  def duration_since(other : Time::Instant) : Time::Span
    self < other ? Span.zero : self - other
  end

  def elapsed : Time::Span
    Time.instant.duration_since(self)
  end

  protected def reading : Time::Span
    Span.new(seconds: @seconds, nanoseconds: @nanoseconds)
  end
end
