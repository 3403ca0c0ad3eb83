require "./client/response"
require "./request"
require "./server/handler"
require "./server/request_processor"
require "./server/handlers/*"
require "../openssl"

# Serves HTTP/1.1 on any number of sockets, with a fiber for each connection.
class HTTP::Server
  Log = ::Log.for("http.server")

  getter? closed : Bool = false
  getter? listening : Bool = false

  @sockets : Array(Socket::Server) = [] of Socket::Server

  delegate max_request_line_size, :max_request_line_size=, max_headers_size, :max_headers_size=, to: @processor

  def self.new(&handler : Handler::HandlerProc)
    new(handler)
  end

  # The block comes after the last of *handlers*.
  def self.new(handlers : Indexable(Handler), &handler : Handler::HandlerProc)
    new(build_middleware(handlers, handler))
  end

  def self.new(handlers : Indexable(Handler))
    new(build_middleware(handlers))
  end

  # Makes each handler the `next` of the one before it, and gives the first.
  def self.build_middleware(handlers : Indexable(Handler), last_handler : Handler::HandlerProc? = nil) : Handler
    raise ArgumentError.new("You must specify at least one HTTP Handler.") if handlers.empty?
    handlers.each_cons_pair { |earlier, later| earlier.next = later }
    handlers.last.next = last_handler if last_handler
    handlers.first
  end

  def initialize(handler : Handler | Handler::HandlerProc)
    @processor = RequestProcessor.new(handler)
  end

  def bind(socket : Socket::Server) : Nil
    check_bindable
    @sockets << socket
  end

  # The scheme is `tcp`, `unix`, `tls` or `ssl`. The last two take `key`, `cert`, `ca` and `verify_mode` in the query.
  def bind(uri : String | URI) : Socket::Address
    uri = URI.parse(uri) if uri.is_a?(String)
    case uri.scheme
    when "tcp"        then bind_tcp(Socket::IPAddress.parse(uri))
    when "unix"       then bind_unix(Socket::UNIXAddress.parse(uri))
    when "tls", "ssl" then bind_tls(Socket::IPAddress.parse(uri), OpenSSL::SSL::Context::Server.from_hash(uri.query_params))
    else                   raise ArgumentError.new("Unsupported socket type: #{uri.scheme}")
    end
  end

  def bind_tcp(host : String, port : Int32, reuse_port : Bool = false) : Socket::IPAddress
    bound { TCPServer.new(host, port, reuse_port: reuse_port) }.local_address
  end

  # Binds to 127.0.0.1.
  def bind_tcp(port : Int32, reuse_port : Bool = false) : Socket::IPAddress
    bind_tcp(Socket::IPAddress::LOOPBACK, port, reuse_port)
  end

  def bind_tcp(address : Socket::IPAddress, reuse_port : Bool = false) : Socket::IPAddress
    bind_tcp(address.address, address.port, reuse_port)
  end

  def bind_unused_port(host : String = Socket::IPAddress::LOOPBACK, reuse_port : Bool = false) : Socket::IPAddress
    bind_tcp(host, 0, reuse_port)
  end

  def bind_unix(path : String | Socket::UNIXAddress) : Socket::UNIXAddress
    bound { UNIXServer.new(path.to_s) }.local_address
  end

  def bind_tls(host : String, port : Int32, context : OpenSSL::SSL::Context::Server, reuse_port : Bool = false) : Socket::IPAddress
    bound { OpenSSL::SSL::Server.new(TCPServer.new(host, port, reuse_port: reuse_port), context) }.local_address.as(Socket::IPAddress)
  end

  # Binds to an unused port.
  def bind_tls(host : String, context : OpenSSL::SSL::Context::Server) : Socket::IPAddress
    bind_tls(host, 0, context)
  end

  def bind_tls(address : Socket::IPAddress, context : OpenSSL::SSL::Context::Server) : Socket::IPAddress
    bind_tls(address.address, address.port, context)
  end

  def each_address(& : Socket::Address ->) : Nil
    @sockets.each { |socket| yield socket.local_address if socket.responds_to?(:local_address) }
  end

  def addresses : Array(Socket::Address)
    all = [] of Socket::Address
    each_address { |address| all << address }
    all
  end

  def listen(host : String, port : Int32, reuse_port : Bool = false) : Nil
    bind_tcp(host, port, reuse_port)
    listen
  end

  def listen(port : Int32, reuse_port : Bool = false) : Nil
    listen(Socket::IPAddress::LOOPBACK, port, reuse_port)
  end

  # Serves until `close`.
  def listen : Nil
    raise "Can't re-start closed server" if closed?
    raise "Can't start server with no sockets to listen to, use HTTP::Server#bind first" if @sockets.empty?
    raise "Can't start running server" if listening?
    @listening = true
    stopped = Channel(Nil).new(@sockets.size)
    @sockets.each do |socket|
      spawn do
        accept_all(socket)
      ensure
        stopped.send(nil)
      end
    end
    @sockets.size.times { stopped.receive }
  end

  # Stops accepting. A request that is under way is finished.
  def close : Nil
    raise "Can't close server, it's already closed" if closed?
    @closed, @listening = true, false
    @processor.close
    @sockets.each { |socket| socket.close if socket.responds_to?(:close) }
    @sockets.clear
  end

  # For a subclass to choose where a connection is served.
  protected def dispatch(io : IO) : Nil
    spawn handle_client(io)
  end

  private def check_bindable : Nil
    raise "Can't add socket to running server" if listening?
    raise "Can't add socket to closed server" if closed?
  end

  private def bound(&)
    check_bindable
    socket = yield
    bind(socket)
    socket
  end

  private def accept_all(socket : Socket::Server) : Nil
    # A slow handshake must not hold up the next connection.
    socket.start_immediately = false if socket.is_a?(OpenSSL::SSL::Server)
    loop do
      dispatch(socket.accept? || return)
    rescue failure
      handle_exception(failure)
    end
  end

  private def handle_client(io : IO) : Nil
    io.sync = false if io.is_a?(IO::Buffered)
    io.accept if io.is_a?(OpenSSL::SSL::Socket::Server)
    @processor.process(io, io)
  rescue failure : IO::Error | OpenSSL::SSL::Error
    Log.debug(exception: failure) { "Error on a client's connection" }
  ensure
    close_quietly(io)
  end

  private def close_quietly(io : IO) : Nil
    io.close
  rescue IO::Error | OpenSSL::SSL::Error
    # The client has gone first.
  end

  private def handle_exception(failure : Exception) : Nil
    Log.error(exception: failure) { "Error while connecting a new socket" }
  end
end
