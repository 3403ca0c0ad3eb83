# How a hash stores and finds its entries.
#
# Entries sit in insertion order in three parallel storages. A removed entry stays as a gap, marked by a hash of -1,
# until an insertion finds the table full; so removing is O(1) and safe during iteration. The first and last entry are never gaps.
#
# A small hash is searched in order. A larger one has `@slots`, an index that `runtime/collections/hash-slots.ts` describes.
class Hash(K, V)
  @keys : Zoisite::Storage(K)
  @values : Zoisite::Storage(V)
  @hashes : Zoisite::Storage(Int32)
  @slots : Zoisite::Storage(Int32)?
  @recent : Int32 # the entry that a String was last found at, or -1
  @first : Int32
  @size : Int32

  def clear : self
    @keys.truncate(0)
    @values.truncate(0)
    @hashes.truncate(0)
    @slots = nil
    @recent = -1
    @first = 0
    @size = 0
    self
  end

  # Indexes the keys again after they have changed. Of keys that have become equal, the later value wins.
  def rehash : Nil
    pairs = to_a
    clear
    pairs.each { |key, value| self[key] = value }
  end

  def dup : Hash(K, V)
    Hash(K, V).new(@block).copy_table(self)
  end

  def clone : Hash(K, V)
    clone_once(Hash(K, V).new(@block)) do |copy|
      copy.copy_table(self).transform_values! { |value| value.clone.as(V) }
    end
  end

  # :nodoc:
  #
  # The position of the first entry at or after *entry*, or -1.
  def entry_from(entry : Int32) : Int32
    entry = @first if entry < @first
    while entry < @hashes.size
      return entry if @hashes[entry] >= 0
      entry &+= 1
    end
    -1
  end

  # :nodoc:
  def pair_at(entry : Int32) : {K, V}
    {@keys[entry], @values[entry]}
  end

  protected def copy_table(source : Hash(K, V)) : self
    count = source.@hashes.size
    @keys = source.@keys.between(0, count)
    @values = source.@values.between(0, count)
    @hashes = source.@hashes.between(0, count)
    @slots = source.@slots.try { |slots| slots.between(0, slots.size) }
    @recent = -1
    @first = source.@first
    @size = source.@size
    @compare_by_identity = source.@compare_by_identity
    self
  end

  private def each_entry(&) : Nil
    entry = @first
    while entry < @hashes.size
      yield entry if @hashes[entry] >= 0
      entry &+= 1
    end
  end

  private def without_gaps(column : Zoisite::Storage(T)) : Zoisite::Storage(T) forall T
    kept = Zoisite::Storage(T).unfilled(@size)
    index = -1
    each_entry { |entry| kept[index &+= 1] = column[entry] }
    kept
  end

  private def hash_of(key) : Int32
    if key.is_a?(Reference) && !key.is_a?(String) && @compare_by_identity
      Zoisite::Hashing.spread(Zoisite::Hashing.identity_word(key))
    else
      Zoisite::Hashing.for_table(Zoisite::Hashing.of(key))
    end
  end

  private def same_key?(stored, key)
    if key.is_a?(Reference) && !key.is_a?(String) && @compare_by_identity
      Zoisite.identical?(stored, key)
    else
      stored == key
    end
  end

  private def entry_of(key) : Int32
    @size == 0 ? -1 : entry_of(key, hash_of(key))
  end

  # The position of the entry for *key*, or -1.
  private def entry_of(key, hash : Int32) : Int32
    if slots = @slots
      buckets = slots.size.unsafe_shr(1)
      link = slots[hash & (buckets &- 1)]
      while link != 0
        entry = (link &- buckets).unsafe_shr(1)
        return remember(entry, key) if slots[link] == hash && same_key?(@keys[entry], key)
        link = slots[link &+ 1]
      end
    else
      hashes = @hashes
      entry = hashes.size
      while (entry &-= 1) >= 0
        return remember(entry, key) if hashes[entry] == hash && same_key?(@keys[entry], key)
      end
    end
    -1
  end

  # Hashing a String reads all of it, which `counts[word] += 1` would do twice.
  private def remember(entry : Int32, key) : Int32
    @recent = entry if key.is_a?(String)
    entry
  end

  private def recent?(key) : Bool
    return false unless key.is_a?(String) && @recent >= 0
    stored = @keys[@recent]
    stored.is_a?(String) && stored == key
  end

  private def append_entry(key : K, value : V, hash : Int32) : Nil
    start_storing if @hashes.size == 0
    slots = @slots
    slots = reorganize if @hashes.size >= (slots ? slots.size.unsafe_shr(2) : 16)
    Zoisite::HashSlots.insert(slots, hash, @hashes.size) if slots
    @keys.push(key)
    @values.push(value)
    @hashes.push(hash)
    @size &+= 1
  end

  # Many hashes stay empty, so they share their storages until now.
  private def start_storing : Nil
    @keys = Zoisite::Storage(K).empty
    @values = Zoisite::Storage(V).empty
    @hashes = Zoisite::Storage(Int32).empty
  end

  private def remove_entry(entry : Int32) : Nil
    if slots = @slots
      Zoisite::HashSlots.remove(slots, entry)
    end
    @hashes[entry] = @recent = -1
    @keys.vacate(entry)
    @values.vacate(entry)
    @size &-= 1
    while @hashes.size > 0 && @hashes[@hashes.size &- 1] < 0
      @hashes.pop
      @keys.pop
      @values.pop
    end
    @first = @size == 0 ? 0 : entry_from(@first)
  end

  # Closes the gaps, and builds an index with room for at least half as many entries again.
  private def reorganize : Zoisite::Storage(Int32)?
    close_gaps if @size < @hashes.size
    return @slots = nil if @size <= 10
    @slots = Zoisite::HashSlots.build(@hashes)
  end

  private def close_gaps : Nil
    kept = 0
    each_entry do |entry|
      @keys[kept] = @keys[entry]
      @values[kept] = @values[entry]
      @hashes[kept] = @hashes[entry]
      kept &+= 1
    end
    @keys.truncate(kept)
    @values.truncate(kept)
    @hashes.truncate(kept)
    @recent = -1
    @first = 0
  end
end

# The parts of the index that do not depend on the types of keys and values.
module Zoisite::HashSlots
  @[Native("collections.buildSlots")]
  def self.build(hashes : Storage(Int32)) : Storage(Int32)
  end

  @[Native("collections.insertSlot")]
  def self.insert(slots : Storage(Int32), hash : Int32, entry : Int32) : Nil
  end

  @[Native("collections.removeSlot")]
  def self.remove(slots : Storage(Int32), entry : Int32) : Nil
  end
end
