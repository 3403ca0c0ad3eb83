# Operations on many elements of a storage at once. None checks its bounds.
struct Zoisite::Storage(T)
  # A plain storage whose every element must be written before it is read.
  def self.unfilled(size : Int32) : self
    size <= 30_000_000 ? with_holes(size) : huge(size)
  end

  # As `unfilled`, but a long one of small integers or Bools, or any of UInt64, is compact: a typed array, which cannot change its size.
  @[Primitive(:storage_for_array)]
  def self.for_array(size : Int32) : self
  end

  @[Primitive(:storage_is_compact)]
  def compact? : Bool
  end

  # A plain copy of a compact storage.
  @[Native("collections.loosened")]
  def loosened : self
  end

  # Of a compact storage.
  @[Native("collections.fillCompact")]
  def fill(value : T) : Nil
  end

  @[NativeCode("new Array($0)")]
  private def self.with_holes(size : Int32) : self
  end

  @[Native("collections.hugeArray")]
  private def self.huge(size : Int32) : self
  end

  # A copy of the elements from *start* up to *finish*, in the same kind of storage.
  @[Primitive(:storage_between)]
  def between(start : Int32, finish : Int32) : self
  end

  # A copy of this plain storage, moved up by *room* places.
  @[Native("collections.withRoomInFront")]
  def with_room_in_front(room : Int32) : self
  end

  @[NativeCode("void $0.splice($1, $2)")]
  def remove(start : Int32, count : Int32) : Nil
  end

  @[Native("collections.moveLastTo")]
  def move_last_to(index : Int32) : Nil
  end

  # Lets go of an element that will not be read again.
  @[Native("collections.vacate")]
  def vacate(index : Int32) : Nil
  end

  # Copies elements into *target*. The two runs may overlap.
  def copy_to(start : Int32, target : Storage, target_start : Int32, count : Int32) : Nil
    return if count > 48 && copy_packed(start, target, target_start, count)
    if target_start > start
      while (count &-= 1) >= 0
        target[target_start &+ count] = self[start &+ count]
      end
    else
      index = -1
      while (index &+= 1) < count
        target[target_start &+ index] = self[start &+ index]
      end
    end
  end

  @[Native("collections.copyPacked")]
  private def copy_packed(start : Int32, target : Storage, target_start : Int32, count : Int32) : Bool
  end
end
