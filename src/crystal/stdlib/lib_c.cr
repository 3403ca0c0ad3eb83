# The little of C that `Reference.unsafe_construct` is used with. The memory is garbage-collected.
module LibC
  alias Char = UInt8
  alias Int = Int32
  alias UInt = UInt32
  alias Long = Int64
  alias ULong = UInt64
  alias SizeT = UInt64

  def self.malloc(size : ::Int) : Pointer(Void)
    Pointer(Void).pointing_at(Pointer(UInt8).malloc(size))
  end

  def self.free(pointer : Pointer) : Nil
  end
end
