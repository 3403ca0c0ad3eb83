require "./client"

# A WebSocket, on either side. Set its callbacks, and then `run` it.
class HTTP::WebSocket
  getter? closed : Bool = false

  @on_message : Proc(String, Nil)?
  @on_binary : Proc(Bytes, Nil)?
  @on_ping : Proc(String, Nil)?
  @on_pong : Proc(String, Nil)?
  @on_close : Proc(CloseCode, String, Nil)?

  # Connects to a `ws` or `wss` URL.
  def self.new(uri : URI | String, headers : Headers = Headers.new)
    new(Protocol.new(uri, headers))
  end

  def self.new(host : String, path : String, port : Int? = nil, tls : Client::TLSContext = nil, headers : Headers = Headers.new)
    new(Protocol.new(host, path, port, tls, headers))
  end

  # The server's side of a connection that has been upgraded.
  def self.new(io : IO, sync_close : Bool = true)
    new(Protocol.new(io, sync_close: sync_close))
  end

  # :nodoc:
  def initialize(@ws : Protocol)
  end

  def on_message(&@on_message : String ->)
  end

  def on_binary(&@on_binary : Bytes ->)
  end

  # The pong is sent whether or not there is a callback.
  def on_ping(&@on_ping : String ->)
  end

  def on_pong(&@on_pong : String ->)
  end

  def on_close(&@on_close : CloseCode, String ->)
  end

  # A string goes as text, and bytes as binary.
  def send(message : String | Bytes) : Nil
    check_open
    @ws.send(message)
  end

  def ping(message : String | Bytes | Nil = nil) : Nil
    check_open
    @ws.ping(message)
  end

  def pong(message : String | Bytes | Nil = nil) : Nil
    check_open
    @ws.pong(message)
  end

  # Sends what the block writes as one message.
  def stream(binary : Bool = true, frame_size : Int32 = 1024, &) : Nil
    check_open
    @ws.stream(binary, frame_size) { |io| yield io }
  end

  def close(close_code : CloseCode | Int | Nil = nil, message : String? = nil) : Nil
    return if closed?
    @closed = true
    @ws.close(close_code, message)
  end

  # Calls the callbacks until the socket closes.
  def run : Nil
    buffer = Bytes.new(4096)
    # A control frame may come between the frames of a message.
    message, control = IO::Memory.new, IO::Memory.new
    while packet = next_packet(buffer)
      payload = packet.opcode.control? ? control : message
      payload.write(buffer[0, packet.size])
      next unless packet.final
      return closed_by_peer(payload.to_slice) if packet.opcode.close?
      deliver(packet.opcode, payload)
      payload.clear
    end
  end

  private def check_open : Nil
    raise IO::Error.new("Closed socket") if closed?
  end

  private def next_packet(buffer : Bytes) : Protocol::PacketInfo?
    @ws.receive(buffer)
  rescue failure : Protocol::Error
    finish(CloseCode::ProtocolError, failure.message || "")
  rescue IO::Error | OpenSSL::SSL::Error
    finish(CloseCode::AbnormalClosure, "")
  end

  private def deliver(opcode : Protocol::Opcode, payload : IO::Memory) : Nil
    case opcode
    when .text?   then @on_message.try(&.call(payload.to_s))
    when .binary? then @on_binary.try(&.call(payload.to_slice.dup))
    when .pong?   then @on_pong.try(&.call(payload.to_s))
    when .ping?
      @on_ping.try(&.call(payload.to_s))
      pong(payload.to_slice) unless closed?
    end
  end

  private def closed_by_peer(payload : Bytes) : Nil
    return finish(CloseCode::NoStatusReceived, "") if payload.size < 2
    finish(CloseCode.new(IO::ByteFormat::NetworkEndian.decode(UInt16, payload).to_i), String.new(payload + 2))
  end

  private def finish(code : CloseCode, message : String) : Nil
    @on_close.try(&.call(code, message))
    begin
      close(code.in?(CloseCode::NoStatusReceived, CloseCode::AbnormalClosure) ? nil : code)
    rescue IO::Error | OpenSSL::SSL::Error
      # The peer has not waited for the answer.
    end
  end
end

require "./web_socket/close_code"
require "./web_socket/protocol"
require "./web_socket/handshake"
