# Adding elements to an array and removing them.
class Array(T)
  def <<(value : T) : self
    resizable.push(value)
    @size &+= 1
    self
  end

  def push(value : T) : self
    self << value
  end

  def push(*values : T) : self
    concat(values)
  end

  def concat(other : Indexable) : self
    other.size.times { |index| self << other.unsafe_fetch(index) }
    self
  end

  def concat(other : Enumerable) : self
    other.each { |element| self << element }
    self
  end

  def pop(&)
    return yield if @size == 0
    @size &-= 1
    resizable.pop
  end

  def pop : T
    pop { Zoisite.out_of_bounds }
  end

  def pop? : T?
    pop { nil }
  end

  def pop(n : Int) : Array(T)
    removed = last(Zoisite.count_up_to(@size, n, "Can't pop negative count"))
    keep_first_elements(@size - removed.size)
    removed
  end

  def shift(&)
    return yield if @size == 0
    element = @storage[@start]
    @storage.vacate(@start)
    advance_start(1)
    element
  end

  def shift : T
    shift { Zoisite.out_of_bounds }
  end

  def shift? : T?
    shift { nil }
  end

  def shift(n : Int) : Array(T)
    removed = first(Zoisite.count_up_to(@size, n, "Can't shift negative count"))
    drop_first_elements(removed.size)
    removed
  end

  def unshift(object : T) : self
    if @start == 0
      @start = @size.unsafe_shr(1) &+ 2
      @storage = resizable.with_room_in_front(@start)
      @direct = Zoisite::Storage(T).empty
    end
    @start &-= 1
    @size &+= 1
    @storage[@start] = object
    self
  end

  def unshift(*values : T) : self
    values.reverse_each { |value| unshift(value) }
    self
  end

  def insert(index : Int, object : T) : self
    position = Zoisite.position(index, @size + 1)
    return unshift(object) if position == 0
    self << object
    @storage.move_last_to(@start &+ position)
    self
  end

  def insert_all(index : Int, other : Indexable) : self
    replace_elements(Zoisite.position(index, @size + 1), 0, Array(T).new.concat(other))
    self
  end

  def []=(start : Int, count : Int, value : T) : T
    self[start, count] = Array(T).new(1, value)
    value
  end

  def []=(start : Int, count : Int, values : Array(T))
    position, length = Indexable.normalize_start_and_count(start, count, @size)
    replace_elements(position, length, same?(values) ? dup : values)
    values
  end

  def []=(range : Range, value : T)
    start, count = span_of(range)
    self[start, count] = value
  end

  def []=(range : Range, values : Array(T))
    start, count = span_of(range)
    self[start, count] = values
  end

  def delete(obj) : T?
    removed = nil
    reject! do |element|
      next false unless element == obj
      removed = element
      true
    end
    removed
  end

  def delete_at(index : Int) : T
    position = Zoisite.position(index, @size)
    element = unsafe_fetch(position)
    remove_elements(position, 1)
    element
  end

  def delete_at(start : Int, count : Int) : self
    removed = self[start, count]
    remove_elements(start < 0 ? @size + start : start.to_i32, removed.size)
    removed
  end

  def delete_at(range : Range) : self
    start, count = span_of(range)
    delete_at(start, count)
  end

  def delete_at(*, index start : Int, count : Int) : self
    delete_at(start, count)
  end

  def clear : self
    @storage.compact? ? (@storage = Zoisite::Storage(T).empty) : @storage.truncate(0)
    @direct = @storage
    @start = 0
    @size = 0
    self
  end

  def replace(other : Array) : self
    same?(other) ? self : clear.concat(other)
  end

  def truncate(start : Int, count : Int) : self
    position, length = Indexable.normalize_start_and_count(start, count, @size)
    keep_first_elements(position + length)
    drop_first_elements(position)
    self
  end

  def truncate(range : Range) : self
    start, count = span_of(range)
    truncate(start, count)
  end

  # If the block raises or breaks, the elements that it has not judged stay.
  def reject!(& : T ->) : self
    kept = judged = 0
    begin
      while judged < @size
        element = @storage[@start &+ judged]
        unless yield element
          @storage[@start &+ kept] = element if kept < @size
          kept &+= 1
        end
        judged &+= 1
      end
    ensure
      remove_elements(kept, Math.min(judged, @size) &- kept)
    end
    self
  end

  def reject!(pattern) : self
    reject! { |element| pattern === element }
  end

  def select!(& : T ->) : self
    reject! { |element| !yield(element) }
  end

  def select!(pattern) : self
    select! { |element| pattern === element }
  end

  def compact! : self
    reject! { |element| element.nil? }
  end

  def uniq! : self
    uniq! { |element| element }
  end

  def uniq!(& : T -> U) : self forall U
    seen = Set(U).new
    select! { |element| seen.add?(yield element) }
  end

  def fill(value : T, start : Int, count : Int) : self
    fill(start, Zoisite.count_up_to(@size, count, "Negative count: %d")) { value }
  end

  def fill(value : T, start : Int) : self
    fill(start) { value }
  end

  def fill(value : T, *, from start : Int) : self
    fill(value, start)
  end

  def fill(value : T, *, from start : Int, count : Int) : self
    fill(value, start, count)
  end

  def fill(start : Int, & : Int32 -> T) : self
    fill(Zoisite.position(start, @size), @size) { |index| yield index }
  end

  def fill(*, from start : Int, & : Int32 -> T) : self
    fill(start) { |index| yield index }
  end

  def fill(*, from start : Int, count : Int, & : Int32 -> T) : self
    fill(start, count) { |index| yield index }
  end

  private def keep_first_elements(count : Int32) : Nil
    resizable.truncate(@start &+ count)
    @size = count
  end

  private def drop_first_elements(count : Int32) : Nil
    count.times { |index| @storage.vacate(@start &+ index) }
    advance_start(count)
  end

  private def advance_start(count : Int32) : Nil
    @direct = Zoisite::Storage(T).empty if @start == 0
    @start &+= count
    @size &-= count
    return if @start.unsafe_shr(1) <= @size &+ 32
    @direct = @storage = to_storage
    @start = 0
  end

  private def remove_elements(position : Int32, count : Int32) : Nil
    return if count <= 0
    return drop_first_elements(count) if position == 0
    resizable.remove(@start &+ position, count)
    @size &-= count
  end

  # Puts *values* in the place of *count* elements.
  private def replace_elements(position : Int32, count : Int32, values : Array(T)) : Nil
    if values.size > count
      tail = @size - position - count
      (values.size - count).times { self << values.unsafe_fetch(0) }
      @storage.copy_to(@start + position + count, @storage, @start + position + values.size, tail)
    else
      remove_elements(position + values.size, count - values.size)
    end
    values.each_with_index(position) { |value, index| unsafe_put(index, value) }
  end
end
