require "./checksum"

class Digest::Adler32 < Digest::Checksum
  extend ClassMethods
  extend Functions

  def self.initial : UInt32
    1_u32
  end

  # The checksum of two pieces joined, from theirs and the size of the second.
  @[Native("formats.combineAdler32")]
  def self.combine(first : UInt32, second : UInt32, len : Int32) : UInt32
  end

  # :nodoc:
  @[Native("formats.adler32")]
  def self.continue(data : String, sum : UInt32) : UInt32
  end

  def initialize
    super(Adler32.initial)
  end

  private def continued(data : Bytes) : UInt32
    Adler32.update(data, @sum)
  end
end
