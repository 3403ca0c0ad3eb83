# The names of C's types, and the little of C that `Reference.unsafe_construct` is used with. The memory is garbage-collected.
module LibC
  alias Char = UInt8
  alias UChar = UInt8
  alias SChar = Int8
  alias Short = Int16
  alias UShort = UInt16
  alias Int = Int32
  alias UInt = UInt32
  alias Long = Int64
  alias ULong = UInt64
  alias LongLong = Int64
  alias ULongLong = UInt64
  alias Float = Float32
  alias Double = Float64
  alias SSizeT = Int64
  alias OffT = Int64
  alias TimeT = Int64
  alias PidT = Int32
  alias UidT = UInt32
  alias GidT = UInt32
  alias ModeT = UInt32
  alias SizeT = UInt64

  def self.malloc(size : ::Int) : Pointer(Void)
    Pointer(Void).pointing_at(Pointer(UInt8).malloc(size))
  end

  def self.free(pointer : Pointer) : Nil
  end
end
