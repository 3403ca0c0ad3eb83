# :nodoc:
#
# The frames of RFC 6455.
class HTTP::WebSocket::Protocol
  VERSION = "13"

  private FINAL_BIT       = 0x80
  private RESERVED_BITS   = 0x70
  private MASK_BIT        = 0x80
  private LONGEST_CONTROL =  125
  # In place of a length, these say that it follows in two bytes or in eight.
  private SHORT_LENGTH = 126
  private LONG_LENGTH  = 127

  class Error < IO::Error
  end

  enum Opcode : UInt8
    CONTINUATION = 0x0
    TEXT         = 0x1
    BINARY       = 0x2
    CLOSE        = 0x8
    PING         = 0x9
    PONG         = 0xA

    def control? : Bool
      value >= 8
    end
  end

  record PacketInfo, opcode : Opcode, size : Int32, final : Bool

  # The frame that is being read, and the message that it may continue.
  @opcode : Opcode = Opcode::CONTINUATION
  @message_opcode : Opcode?
  @final : Bool = false
  @mask : Bytes?
  @length : UInt64 = 0
  @position : UInt64 = 0

  # A client's frames are *masked*.
  def initialize(@io : IO, @masked : Bool = false, @sync_close : Bool = true)
  end

  # Reads a frame, or as much of it as fits.
  def receive(buffer : Bytes) : PacketInfo
    read_header if @position == @length
    piece = buffer[0, Math.min(@length - @position, buffer.size.to_u64).to_i]
    @io.read_fully(piece)
    @mask.try { |mask| apply_mask(piece, mask, (@position % 4).to_i) }
    @position += piece.size
    PacketInfo.new(@opcode, piece.size, @final && @position == @length)
  end

  def send(data : String | Bytes) : Nil
    send(data.to_slice, data.is_a?(String) ? Opcode::TEXT : Opcode::BINARY)
  end

  # The frame goes out in one write, so those of two fibers cannot mix.
  def send(data : Bytes, opcode : Opcode, final : Bool = true) : Nil
    frame = IO::Memory.new(data.size + 14)
    frame.write_byte(opcode.value | (final ? FINAL_BIT : 0))
    write_length(frame, data.size)
    mask = Random::Secure.random_bytes(4) if @masked
    frame.write(mask) if mask
    frame.write(mask ? apply_mask(data.dup, mask, 0) : data)
    @io.write(frame.to_slice)
    @io.flush
  end

  def ping(message : String | Bytes | Nil = nil) : Nil
    send_control(Opcode::PING, (message || "").to_slice)
  end

  def pong(message : String | Bytes | Nil = nil) : Nil
    send_control(Opcode::PONG, (message || "").to_slice)
  end

  def stream(binary : Bool = true, frame_size : Int32 = 1024, &) : Nil
    raise ArgumentError.new("Frame size must be positive") unless frame_size > 0
    frames = Frames.new(self, binary ? Opcode::BINARY : Opcode::TEXT, frame_size)
    yield frames
    frames.send(final: true)
  end

  def close(code : CloseCode | Int | Nil = nil, message : String? = nil) : Nil
    return if @io.closed?
    payload = IO::Memory.new
    payload.write_bytes((code || CloseCode::NormalClosure).to_u16, IO::ByteFormat::NetworkEndian) if code || message
    payload << message
    begin
      send_control(Opcode::CLOSE, payload.to_slice)
    ensure
      @io.close if @sync_close
    end
  end

  private def send_control(opcode : Opcode, payload : Bytes) : Nil
    raise ArgumentError.new("A #{opcode} frame holds at most #{LONGEST_CONTROL} bytes") if payload.size > LONGEST_CONTROL
    send(payload, opcode)
  end

  private def write_length(frame : IO::Memory, size : Int32) : Nil
    marker = size < SHORT_LENGTH ? size : size <= UInt16::MAX ? SHORT_LENGTH : LONG_LENGTH
    frame.write_byte((marker | (@masked ? MASK_BIT : 0)).to_u8)
    frame.write_bytes(size.to_u16, IO::ByteFormat::NetworkEndian) if marker == SHORT_LENGTH
    frame.write_bytes(size.to_u64, IO::ByteFormat::NetworkEndian) if marker == LONG_LENGTH
  end

  private def read_header : Nil
    first, second = @io.read_bytes(UInt8), @io.read_bytes(UInt8)
    opcode = Opcode.from_value?(first & 0x0f)
    raise Error.new("Invalid WebSocket frame: unknown opcode or reserved bit") unless opcode && first & RESERVED_BITS == 0
    @final = first & FINAL_BIT != 0
    @position, @length = 0_u64, read_length(second & 0x7f)
    @mask = (Bytes.new(4).tap { |mask| @io.read_fully(mask) } if second & MASK_BIT != 0)
    @opcode = opcode.control? ? control_opcode(opcode) : message_opcode(opcode)
  end

  private def read_length(marker : UInt8) : UInt64
    case marker
    when SHORT_LENGTH then @io.read_bytes(UInt16, IO::ByteFormat::NetworkEndian).to_u64
    when LONG_LENGTH  then @io.read_bytes(UInt64, IO::ByteFormat::NetworkEndian)
    else                   marker.to_u64
    end
  end

  private def control_opcode(opcode : Opcode) : Opcode
    @final && @length <= LONGEST_CONTROL ? opcode : raise Error.new("Invalid WebSocket frame: a control frame is long or in parts")
  end

  private def message_opcode(opcode : Opcode) : Opcode
    raise Error.new("Invalid WebSocket frame: the parts of a message are out of order") if opcode.continuation? == @message_opcode.nil?
    opcode = @message_opcode || opcode
    @message_opcode = @final ? nil : opcode
    opcode
  end

  private def apply_mask(bytes : Bytes, mask : Bytes, offset : Int32) : Bytes
    bytes.map_with_index! { |byte, index| byte ^ mask[(offset + index) & 3] }
  end

  # Cuts what is written to it into the frames of one message.
  private class Frames < IO
    @unsent : IO::Memory = IO::Memory.new

    def initialize(@protocol : Protocol, @opcode : Opcode, @frame_size : Int32)
    end

    def read(slice : Bytes) : NoReturn
      raise IO::Error.new("Can't read from a WebSocket's stream")
    end

    def write(slice : Bytes) : Nil
      until slice.empty?
        send(final: false) if @unsent.size == @frame_size
        piece = slice[0, Math.min(slice.size, @frame_size - @unsent.size)]
        @unsent.write(piece)
        slice += piece.size
      end
    end

    def send(final : Bool) : Nil
      @protocol.send(@unsent.to_slice, @opcode, final)
      @unsent.clear
      @opcode = Opcode::CONTINUATION
    end
  end
end
