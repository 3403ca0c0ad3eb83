# An interval, open on a side whose bound is nil. Iterating needs `succ`, or `pred` to go backwards.
struct Range(B, E)
  include Enumerable(B)
  include Iterable(B)

  @begin : B
  @end : E
  @exclusive : Bool

  def initialize(@begin : B, @end : E, @exclusive : Bool = false)
  end

  def begin : B
    @begin
  end

  def end : E
    @end
  end

  def exclusive? : Bool
    @exclusive
  end

  def excludes_end? : Bool
    @exclusive
  end

  def ==(other : Range)
    @begin == other.begin && @end == other.end && @exclusive == other.exclusive?
  end

  def includes?(value) : Bool
    first = @begin
    last = @end
    (first.nil? || value >= first) && (last.nil? || (@exclusive ? value < last : value <= last))
  end

  def covers?(value)
    includes?(value)
  end

  def ===(value)
    includes?(value)
  end

  # Never computes the successor of the last element, which may not exist.
  def each(&) : Nil
    current = @begin
    Zoisite.fail("ArgumentError", "Can't each beginless range") if current.nil?
    last = @end
    exclusive = @exclusive
    {% if B == Int32 && E == Int32 %}
      finish = Zoisite::Stepping.add(last, exclusive ? 0 : 1)
      while current < finish
        yield current
        current = Zoisite::Stepping.add(current, 1)
      end
    {% elsif E == Nil %}
      while true
        yield current
        current = current.succ
      end
    {% else %}
      while (before_end = last.nil? || current < last) || (!exclusive && current == last)
        yield current
        break unless before_end
        current = current.succ
      end
    {% end %}
  end

  def each
    Zoisite.fail("ArgumentError", "Can't each beginless range") if @begin.nil?
    Iterator::RangeIterator(B, E).new(self, 1)
  end

  def reverse_each(&) : Nil
    current = @end
    Zoisite.fail("ArgumentError", "Can't reverse_each endless range") if current.nil?
    first = @begin
    included = !@exclusive
    while true
      return unless first.nil? || first <= current
      yield current if included
      return unless first.nil? || first < current
      included = true
      current = current.pred
    end
  end

  def reverse_each
    Zoisite.fail("ArgumentError", "Can't reverse_each endless range") if @end.nil?
    Iterator::ReverseRangeIterator(B, E).new(self)
  end

  def step(by = 1, &) : Nil
    first = @begin
    Zoisite.fail("ArgumentError", "Can't step beginless range") if first.nil?
    if first.is_a?(Steppable)
      first.step(to: @end, by: by, exclusive: @exclusive) { |value| yield value }
    else
      step(by).each { |value| yield value }
    end
  end

  def step(by = 1) : Iterator
    first = @begin
    Zoisite.fail("ArgumentError", "Can't step beginless range") if first.nil?
    if first.is_a?(Steppable)
      first.step(to: @end, by: by, exclusive: @exclusive)
    else
      Iterator::RangeIterator(B, E).new(self, by.to_i32)
    end
  end

  def size : Int32
    first = @begin
    last = @end
    Zoisite.fail("ArgumentError", "Can't calculate size of an open range") if first.nil? || last.nil?
    if first.is_a?(Int) && last.is_a?(Int)
      return 0 if last < first
      distance = last.is_a?(Int8 | Int16 | UInt8 | UInt16 | UInt32) ? last.to_i64 - first : last - first
      distance.to_i32 + (@exclusive ? 0 : 1)
    else
      count { true }
    end
  end

  def sum(initial)
    first = @begin
    last = @end
    if first.is_a?(Int) && last.is_a?(Int) && initial.is_a?(Int)
      includes?(first) ? initial + Zoisite::Stepping.sum(first, @exclusive ? last - 1 : last, 1) : initial
    else
      sum(initial) { |element| element }
    end
  end

  def sample(random : Random? = nil)
    first = @begin
    last = @end
    Zoisite.fail("ArgumentError", "Can't sample an open range") if first.nil? || last.nil?
    if (first.is_a?(Int) && last.is_a?(Int)) || (first.is_a?(Float) && last.is_a?(Float))
      closed = Range.new(first, last, @exclusive)
      random ? random.rand(closed) : ::rand(closed)
    else
      super
    end
  end

  def sample(n : Int, random : Random? = nil)
    first = @begin
    last = @end
    Zoisite.fail("ArgumentError", "Can't sample an open range") if first.nil? || last.nil?
    Zoisite.fail("ArgumentError", "Can't sample negative number of elements") if n < 0
    if first.is_a?(Number) && last.is_a?(Number) && !includes?(first)
      Zoisite.fail("ArgumentError", "Invalid range for rand: #{self}")
    end
    if first.is_a?(Float) && last.is_a?(Float)
      draw_distinct(first < last ? n : Math.min(n, 1), random)
    elsif first.is_a?(Int) && last.is_a?(Int)
      sparse = last.to_f - first.to_f >= n.to_f * 4
      sparse || n == 1 ? draw_distinct(n, random) : super
    else
      n == 1 && !empty? ? [sample(random)] of B : super
    end
  end

  def clone
    Range(B, E).new(@begin.clone, @end.clone, @exclusive)
  end

  def to_s(io : IO) : Nil
    @begin.inspect(io) unless @begin.nil?
    io << (@exclusive ? "..." : "..")
    @end.inspect(io) unless @end.nil?
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  private def draw_distinct(count : Int, random : Random?) : Array(B)
    drawn = Set(B).new
    while drawn.size < count
      drawn << sample(random)
    end
    drawn.to_a
  end
end

require "./range/bsearch"
