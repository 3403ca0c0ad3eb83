require "./streams"
require "./inflater"

# The DEFLATE format of RFC 1951, with no header and no checksum.
module Compress::Deflate
  include Compress::Levels

  enum Strategy
    DEFAULT
    FILTERED
    HUFFMAN_ONLY
    RLE
    FIXED
  end

  class Error < Exception
  end

  class Reader < Compress::Decoder
    getter dict : Bytes?
    @inflater : Inflater

    def initialize(io : IO, sync_close : Bool = false, @dict : Bytes? = nil)
      super(io, sync_close)
      @inflater = Inflater.new(io, dict)
    end

    def unbuffered_read(slice : Bytes) : Int32
      @inflater.read(slice)
    end

    private def restart : Nil
      @inflater = Inflater.new(@io, @dict)
    end
  end

  class Writer < Compress::Encoder
    def initialize(output : IO, level : Int32 = DEFAULT_COMPRESSION, strategy : Strategy = :default, sync_close : Bool = false,
                   dict : Bytes? = nil)
      super(output, level, sync_close, dict, strategy)
    end
  end
end
