# Converts between UTF-8 and another encoding, held by the runtime.
class Zoisite::Transcoder
  def self.for(encoding : String, invalid : Symbol?) : Zoisite::Transcoder
    if invalid && invalid != :skip
      raise ArgumentError.new("Valid values for `invalid` option are `nil` and `:skip`, not #{invalid.inspect}")
    end
    new(encoding, invalid == :skip)
  end

  @[Native("text.newTranscoder")]
  def self.new(encoding : String, skip_invalid : Bool) : Zoisite::Transcoder
  end

  @[NativeCode("$0.name")]
  def name : String
  end

  # The result holds the encoded bytes.
  @[NativeCode("$0.encode($1)")]
  def encode(text : String) : String
  end

  # Decodes more bytes; none marks the end of the input.
  @[NativeCode("$0.feed($1)")]
  def feed(bytes : String) : Nil
  end

  @[NativeCode("$0.takeByte()")]
  def take_byte : UInt8?
  end

  @[NativeCode("$0.takeAll()")]
  def take_all : String
  end

  # Decodes all of *bytes*, and gives whatever has not been taken yet.
  def finish(bytes : String) : String
    feed(bytes)
    feed("")
    take_all
  end
end
