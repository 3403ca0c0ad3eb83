# JavaScript decides when to collect garbage, so requests about that change nothing.
module GC
  # Node keeps no count of what it has ever allocated, so `total_bytes` and `bytes_since_gc` are the bytes in use.
  record Stats, heap_size : UInt64, free_bytes : UInt64, unmapped_bytes : UInt64, bytes_since_gc : UInt64, total_bytes : UInt64

  def self.collect : Nil
  end

  def self.disable : Nil
  end

  def self.enable : Nil
  end

  def self.malloc(size : Int) : Pointer(Void)
    LibC.malloc(size)
  end

  def self.malloc_atomic(size : Int) : Pointer(Void)
    LibC.malloc(size)
  end

  # *size* is in bytes.
  def self.realloc(pointer : Pointer(T), size : Int) : Pointer(T) forall T
    pointer.realloc(size // Math.max(sizeof(T), 1))
  end

  def self.free(pointer : Pointer) : Nil
  end

  # The collector calls no finalizer, whether or not it is added.
  def self.add_finalizer(object : _) : Nil
  end

  def self.stats : Stats
    used = bytes_in_use
    size = Math.max(bytes_reserved, used)
    Stats.new(size, size - used, 0_u64, used, used)
  end

  @[Native("formats.bytesInUse", context: true)]
  private def self.bytes_in_use : UInt64
  end

  @[Native("formats.bytesReserved", context: true)]
  private def self.bytes_reserved : UInt64
  end
end
