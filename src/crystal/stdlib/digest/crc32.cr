require "./checksum"

class Digest::CRC32 < Digest::Checksum
  extend ClassMethods
  extend Functions

  def self.initial : UInt32
    0_u32
  end

  # The checksum of two pieces joined, from theirs and the size of the second.
  @[Native("formats.combineCrc32")]
  def self.combine(first : UInt32, second : UInt32, len : Int32) : UInt32
  end

  # :nodoc:
  @[Native("formats.crc32")]
  def self.continue(data : String, sum : UInt32) : UInt32
  end

  def initialize
    super(CRC32.initial)
  end

  private def continued(data : Bytes) : UInt32
    CRC32.update(data, @sum)
  end
end
