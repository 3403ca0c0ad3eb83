require "./digest"

# Wraps an IO and feeds a digest with what is read from it, or with what is written.
class IO::Digest < IO
  enum DigestMode
    Read
    Write
  end

  getter io : IO
  getter digest_algorithm : ::Digest
  getter mode : DigestMode

  delegate close, closed?, flush, tty?, rewind, to: @io
  delegate final, hexfinal, reset, to: @digest_algorithm

  def initialize(@io : IO, @digest_algorithm : ::Digest, @mode : DigestMode = :read)
  end

  def read(slice : Bytes) : Int32
    size = @io.read(slice).to_i
    @digest_algorithm.update(slice[0, size]) if @mode.read?
    size
  end

  def write(slice : Bytes) : Nil
    @digest_algorithm.update(slice) if @mode.write?
    @io.write(slice)
  end
end
