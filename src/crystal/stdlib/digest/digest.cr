require "../base64"

# A hash being computed. It takes data until it is finalized.
abstract class Digest
  class FinalizedError < Exception
  end

  # Shortcuts for a digest whose constructor takes nothing.
  module ClassMethods
    def digest(data) : Bytes
      new.update(data).final
    end

    def digest(& : self ->) : Bytes
      new.tap { |context| yield context }.final
    end

    def hexdigest(data) : String
      digest(data).hexstring
    end

    def hexdigest(& : self ->) : String
      digest { |context| yield context }.hexstring
    end

    def base64digest(data) : String
      Base64.strict_encode(digest(data))
    end

    def base64digest(& : self -> _) : String
      Base64.strict_encode(digest { |context| yield context })
    end
  end

  @finished = false

  abstract def update_impl(data : Bytes) : Nil

  abstract def final_impl(dst : Bytes) : Nil

  abstract def reset_impl : Nil

  abstract def digest_size : Int32

  def update(data) : self
    check_unfinished
    update_impl(data.to_slice)
    self
  end

  def update(io : IO) : self
    buffer = Bytes.new(65_536)
    while (size = io.read(buffer)) > 0
      update(buffer[0, size])
    end
    self
  end

  def <<(data) : self
    update(data)
  end

  def file(file_name : Path | String) : self
    File.open(file_name) { |io| update(io) }
  end

  def final(dst : Bytes = Bytes.new(digest_size)) : Bytes
    check_unfinished
    raise ArgumentError.new("Incorrect dst size: #{dst.size}, expected: #{digest_size}") unless dst.size == digest_size
    @finished = true
    final_impl(dst)
    dst
  end

  def hexfinal : String
    final.hexstring
  end

  def hexfinal(dst : Bytes) : Nil
    raise ArgumentError.new("Incorrect dst size: #{dst.size}, expected: #{digest_size * 2}") unless dst.size == digest_size * 2
    hexfinal.to_slice.copy_to(dst)
  end

  def hexfinal(io : IO) : Nil
    io << hexfinal
  end

  def reset : self
    reset_impl
    @finished = false
    self
  end

  private def check_unfinished : Nil
    raise FinalizedError.new("finish already called") if @finished
  end
end
