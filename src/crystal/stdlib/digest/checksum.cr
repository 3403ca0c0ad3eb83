require "./digest"

# :nodoc:
# A 32-bit checksum. A subclass has `.initial`, and `.continue` to take more data.
abstract class Digest::Checksum < Digest
  module Functions
    def checksum(data) : UInt32
      update(data, initial)
    end

    def update(data, sum : UInt32) : UInt32
      continue(data.is_a?(String) ? data : String.new(data.to_slice), sum)
    end
  end

  @initial : UInt32

  def initialize(@sum : UInt32)
    @initial = sum
  end

  private abstract def continued(data : Bytes) : UInt32

  def update_impl(data : Bytes) : Nil
    @sum = continued(data)
  end

  def final_impl(dst : Bytes) : Nil
    IO::ByteFormat::BigEndian.encode(@sum, dst)
  end

  def reset_impl : Nil
    @sum = @initial
  end

  def digest_size : Int32
    4
  end
end
