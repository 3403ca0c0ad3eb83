require "./socket/common"
require "./socket/address"
require "./socket/ip_address"
require "./socket/addrinfo"
require "./socket/handles"
require "./socket/server"
require "./socket/options"

# A socket of the system's, reached through Node. A fiber that waits on one lets the others run.
class Socket < IO
  include IO::Buffered
  include Zoisite::DescriptorIO
  include Zoisite::WaitingIO

  SOMAXCONN = 128

  getter family : Family
  getter type : Type
  getter protocol : Protocol

  # A stream socket comes to have a connection or a listener, and a datagram socket the third.
  @connection : Zoisite::Connection?
  @listener : Zoisite::Listener?
  @datagrams : Zoisite::Datagrams?
  @local : Zoisite::Address?
  @remote : Zoisite::Address?

  def self.tcp(family : Family, blocking : Bool? = nil) : Socket
    Socket.new(family, :stream, :tcp)
  end

  def self.udp(family : Family, blocking : Bool? = nil) : Socket
    Socket.new(family, :dgram, :udp)
  end

  def self.unix(type : Type = :stream, blocking : Bool? = nil) : Socket
    Socket.new(:unix, type)
  end

  def self.ip?(string : String) : Bool
    IPAddress.valid?(string)
  end

  def initialize(@family : Family, @type : Type, @protocol : Protocol = Protocol::IP, blocking : Bool? = nil)
    @descriptor = Zoisite::Descriptor.unconnected
    check_kind
  end

  def connect(host : String, port : Int, connect_timeout : Time::Span | Number | Nil = nil) : Nil
    Addrinfo.resolve(host, port, @family, @type, @protocol) do |found|
      connect(found.ip_address, connect_timeout) { |failure| failure }
    end
  end

  def connect(addr : Address | Addrinfo, timeout : Time::Span | Number | Nil = nil) : Nil
    connect(addr, timeout) { |failure| raise failure }
  end

  # Yields the error, if connecting fails.
  def connect(addr : Address | Addrinfo, timeout : Time::Span | Number | Nil = nil, &)
    check_open
    failure = @type.dgram? ? connect_datagrams(addr.to_handle) : connect_stream(addr.to_handle, timeout.try(&.to_f))
    yield failure if failure
  end

  def bind(host : String, port : Int) : Nil
    Addrinfo.resolve(host, port, @family, @type, @protocol) { |found| bind_to(found.to_handle, "#{host}:#{port}") }
  end

  # Binds to every interface.
  def bind(port : Int) : Nil
    bind(any_address, port)
  end

  def bind(addr : Address) : Nil
    bind_to(addr.to_handle, addr.to_s).try { |failure| raise failure }
  end

  # Node listens as soon as it binds, so this only binds a socket that is not yet bound.
  def listen(backlog : Int = SOMAXCONN) : Nil
    check_open
    bind(0) unless @listener
  end

  def accept : Socket
    accept? || raise Socket::Error.new("Closed stream")
  end

  # Gives nil once the socket is closed.
  def accept? : Socket?
    accept_as(Socket.new(@family, @type, @protocol))
  end

  # Gives the number of bytes sent.
  def send(message : _) : Int32
    bytes = message.to_slice
    @type.dgram? ? send_datagram(bytes, nil) : (write(bytes); flush)
    bytes.size
  end

  def send(message : _, to addr : Address) : Int32
    bytes = message.to_slice
    send_datagram(bytes, addr.to_handle)
    bytes.size
  end

  def receive(max_message_size : Int = 512) : {String, Address}
    bytes = Bytes.new(max_message_size)
    size, from = receive(bytes)
    {String.new(bytes[0, size]), from}
  end

  # What does not fit of a datagram is lost.
  def receive(message : Bytes) : {Int32, Address}
    size, from = receive_into(message)
    {size, @family.unix? ? UNIXAddress.new("") : ip_address(from, "recvfrom")}
  end

  def read(slice : Bytes) : Int32
    @type.dgram? ? receive_into(slice)[0] : super
  end

  def close_read : Nil
    check_open
    @descriptor.stop_reading
  end

  def close_write : Nil
    check_open
    flush
    @descriptor.end_writing
  end

  def close : Nil
    return if closed?
    begin
      flush if @descriptor.has_unwritten?
    ensure
      finalize
    end
  end

  # Closes without sending what is buffered.
  def finalize : Nil
    @descriptor.discard_unwritten
    @descriptor.close
    @listener.try(&.close)
    @datagrams.try(&.close)
  end

  def inspect(io : IO) : Nil
    io << "#<" << self.class << ":fd " << fd << '>'
  end

  def to_s(io : IO) : Nil
    inspect(io)
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.text(inspect)
  end

  # What `IO::Buffered` asks for. The runtime does the buffering.
  private def unbuffered_read(slice : Bytes) : Int32
    read(slice)
  end

  private def unbuffered_write(slice : Bytes) : Nil
    write(slice)
  end

  private def unbuffered_flush : Nil
  end

  private def unbuffered_close : Nil
    close
  end

  private def unbuffered_rewind : NoReturn
    raise Socket::Error.new("Can't rewind")
  end

  private def check_kind : Nil
    if @family.unix? && !@protocol.ip?
      raise Socket::Error.from_os_error("Failed to create socket", Errno::EPROTONOSUPPORT)
    end
    return if @type.stream? || (@type.dgram? && !@family.unix?)
    raise NotImplementedError.new("a #{@type} socket of the #{@family} family, which Node lacks")
  end

  private def any_address : String
    @family.inet6? ? IPAddress::UNSPECIFIED6 : IPAddress::UNSPECIFIED
  end

  private def ip_address(handle : Zoisite::Address?, call : String) : IPAddress
    raise Socket::Error.from_os_error(call, closed? ? Errno::EBADF : Errno::ENOTCONN) if closed? || !handle || handle.port < 0
    handle.parsed || handle.parsed = IPAddress.from_handle(handle)
  end
end

require "./socket/streams"
require "./socket/datagrams"
require "./socket/ip_socket"
require "./socket/tcp_socket"
require "./socket/tcp_server"
require "./socket/udp_socket"
require "./socket/unix_socket"
require "./socket/unix_server"
