# Splitting a collection into groups, windows and tallies.
module Enumerable(T)
  # Keys with a special meaning to `chunks` and `Iterator#chunk`.
  module Chunk
    # Leaves the element out.
    struct Drop
    end

    # Puts the element in a chunk of its own.
    struct Alone
    end

    # :nodoc:
    def self.kept(key)
      key.is_a?(Drop.class) ? Zoisite.out_of_bounds : key
    end

    # :nodoc:
    def self.continues?(open_key, key) : Bool
      !key.is_a?(Alone.class) && !key.is_a?(Drop.class) && open_key == key
    end
  end

  def chunks(& : T -> U) forall U
    result = [] of {typeof(Chunk.kept(Zoisite::Example(U).value)), Array(T)}
    open = false
    each do |element|
      key = yield element
      if key.is_a?(Chunk::Drop.class)
        open = false
      elsif open && Chunk.continues?(result.last[0], key)
        result.last[1] << element
      else
        result << {key, [element] of T}
        open = true
      end
    end
    result
  end

  def group_by(& : T -> U) forall U
    groups = Hash(U, Array(T)).new
    each { |element| groups.put_if_absent(yield element) { [] of T } << element }
    groups
  end

  def index_by(& : T -> U) : Hash(U, T) forall U
    result = Hash(U, T).new
    each { |element| result[yield element] = element }
    result
  end

  def tally : Hash(T, Int32)
    tally(Hash(T, Int32).new)
  end

  def tally(hash)
    tally_by(hash) { |element| element }
  end

  def tally_by(& : T -> U) : Hash(U, Int32) forall U
    tally_by(Hash(U, Int32).new) { |element| yield element }
  end

  def tally_by(hash, &)
    each do |element|
      key = yield element
      hash[key] = hash.fetch(key) { typeof(hash[key]).zero } + 1
    end
    hash
  end

  def each_cons(count : Int, reuse = false, &)
    Zoisite.fail("ArgumentError", "Invalid cons size: #{count}") if count <= 0
    window = Zoisite::Reuse(T).buffer(reuse) || [] of T
    each do |element|
      window.shift if window.size == count
      window << element
      yield(reuse ? window : window.dup) if window.size == count
    end
    nil
  end

  def each_cons_pair(& : (T, T) ->) : Nil
    previous = uninitialized T
    started = false
    each do |element|
      yield previous, element if started
      previous = element
      started = true
    end
  end

  def each_slice(count : Int, reuse = false, &)
    each_filled_group(count, Zoisite::Reuse(T).buffer(reuse) || [] of T, reuse) { |slice| yield slice }
  end

  def each_step(n : Int, *, offset : Int = 0, & : T ->) : Nil
    Zoisite.fail("ArgumentError", "Invalid n size: #{n}") if n <= 0
    Zoisite.fail("ArgumentError", "Invalid offset size: #{offset}") if offset < 0
    each_with_index { |element, index| yield element if index >= offset && (index - offset) % n == 0 }
  end

  def in_slices_of(size : Int) : Array(Array(T))
    Zoisite.fail("ArgumentError", "Size must be positive") if size <= 0
    slices = [] of Array(T)
    each_slice(size) { |slice| slices << slice }
    slices
  end

  def in_groups_of(size : Int, filled_up_with : U = nil) forall U
    groups = [] of Array(T | U)
    in_groups_of(size, filled_up_with) { |group| groups << group }
    groups
  end

  def in_groups_of(size : Int, filled_up_with : U = nil, reuse = false, &) forall U
    Zoisite.fail("ArgumentError", "Size must be positive") if size <= 0
    each_filled_group(size, Zoisite::Reuse(T | U).buffer(reuse) || [] of T | U, reuse) do |group|
      (size - group.size).times { group << filled_up_with }
      yield group
    end
  end

  private def each_filled_group(count : Int, group, reuse, &) : Nil
    Zoisite.fail("ArgumentError", "Invalid slice size: #{count}") if count <= 0
    each do |element|
      group << element
      next if group.size < count
      yield group
      group = reuse ? group.clear : group.class.new
    end
    yield group unless group.empty?
  end
end

module Zoisite::Reuse(T)
  # The emptied buffer that a *reuse* argument asks for: the caller's own, a new one for true, or none.
  def self.buffer(reuse)
    if reuse.nil? || reuse.is_a?(Bool)
      Array(T).new if reuse
    else
      reuse.clear
    end
  end
end
