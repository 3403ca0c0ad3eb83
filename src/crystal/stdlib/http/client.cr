require "./request"
require "./client/response"
require "../base64"
require "../log"
require "../openssl"

# Makes requests to one host over one connection, which it keeps open and opens again as needed. One fiber may use it at a time.
class HTTP::Client
  Log = ::Log.for(self)

  alias BodyType = String | Bytes | IO | Nil
  alias TLSContext = OpenSSL::SSL::Context::Client | Bool | Nil

  private IDEMPOTENT_METHODS = {"GET", "HEAD", "PUT", "DELETE", "OPTIONS", "TRACE"}

  getter host : String
  getter port : Int32
  getter! tls : OpenSSL::SSL::Context::Client

  # Whether to ask for a compressed response, and to decompress it, unless a request has its own `Accept-Encoding`.
  property? compress : Bool = true

  @io : IO?
  @socket : TCPSocket?
  @reconnects : Bool = true
  @before_request : Array(Request ->) = [] of Request ->

  {% for name in %w(dns connect read write) %}
    @{{name.id}}_timeout : Time::Span?

    # A number is in seconds.
    def {{name.id}}_timeout=(timeout : Time::Span | Number | Nil)
      @{{name.id}}_timeout = timeout.is_a?(Number) ? timeout.seconds : timeout
      apply_timeouts
      timeout
    end
  {% end %}

  # Takes the scheme, the host and the port from *uri*.
  def self.new(uri : URI, tls : TLSContext = nil)
    scheme = uri.scheme.presence || raise ArgumentError.new("Missing scheme: #{uri}")
    raise ArgumentError.new("Unsupported scheme: #{scheme}") unless scheme.in?("http", "https")
    raise ArgumentError.new("TLS context given for HTTP URI") if scheme == "http" && tls.is_a?(OpenSSL::SSL::Context::Client)
    host = uri.host.presence || raise ArgumentError.new("Request URI must have host (URI is: #{uri})")
    new(host, uri.port, scheme == "https" && (tls || true))
  end

  # Closes the client after the block.
  def self.new(uri : URI, tls : TLSContext = nil, &)
    new(uri, tls).closing { |client| yield client }
  end

  # :ditto:
  def self.new(host : String, port : Int? = nil, tls : TLSContext = nil, &)
    new(host, port, tls).closing { |client| yield client }
  end

  def initialize(@host : String, port : Int? = nil, tls : TLSContext = nil)
    @tls = tls.is_a?(Bool) ? (OpenSSL::SSL::Context::Client.new if tls) : tls
    @port = (port || (@tls ? 443 : 80)).to_i
    return if Socket::IPAddress.valid?(bare_host) || @host.count(":/?#@") == 0
    raise ArgumentError.new("The string passed to create an HTTP::Client must be just a host, not #{@host.inspect}")
  end

  # Talks over *io*, and so cannot connect again.
  def initialize(@io : IO, @host : String = "", @port : Int32 = 80)
    @reconnects = false
  end

  def basic_auth(username : String, password : String) : Nil
    credentials = "Basic #{Base64.strict_encode("#{username}:#{password}")}"
    before_request { |request| request.headers["Authorization"] = credentials }
  end

  def before_request(&callback : Request ->) : Nil
    @before_request << callback
  end

  def exec(request : Request) : Response
    around_exec(request) { exchange(request) { |response| response.tap(&.consume_body_io) } }
  end

  # Yields the response with its body unread, and gives the block's value.
  def exec(request : Request, &)
    around_exec(request) { exchange(request) { |response| yield response } }
  end

  def close : Nil
    io, @io, @socket = @io, nil, nil
    io.try(&.close)
  rescue IO::Error | OpenSSL::Error
    # The peer has gone first.
  end

  # :nodoc:
  #
  # Gives the connection, unless the block raises at the response.
  def upgrade(request : Request, &) : IO
    yield response_to(request, set_defaults(request))
    connection
  rescue failure
    close
    raise failure
  end

  protected def closing(&)
    yield self
  ensure
    close
  end

  # For a subclass to wrap.
  protected def around_exec(request : Request, &)
    Log.debug &.emit("Performing request", method: request.method, host: @host, port: @port, resource: request.resource)
    yield
  end

  private def exchange(request : Request, &)
    decompress = set_defaults(request)
    @before_request.each(&.call(request))
    begin
      response = response_to(request, decompress)
      yield response
    ensure
      response.try(&.body_io?.try(&.close))
      close unless response && response.keep_alive? && request.keep_alive? && response.content.try(&.finished?) != false
    end
  end

  # Gives whether the response is to be decompressed.
  private def set_defaults(request : Request) : Bool
    request.headers["Host"] ||= host_field
    request.headers["User-Agent"] ||= "Crystal"
    return false if !compress? || request.headers.has_key?("Accept-Encoding")
    request.headers["Accept-Encoding"] = "gzip, deflate"
    true
  end

  # A server may close a connection that it has kept, just as a request sets out. So a request that is safe to repeat is tried twice.
  private def response_to(request : Request, decompress : Bool) : Response
    body = request.body
    start = body.pos if body.is_a?(IO::Memory)
    repeatable = @reconnects && (@io || request.method.in?(IDEMPOTENT_METHODS)) && (body.nil? || start)
    io = connection
    begin
      send(io, request, decompress)
    rescue failure : IO::Error | OpenSSL::SSL::Error
      raise failure if !repeatable || failure.is_a?(IO::TimeoutError)
      close
      body.pos = start if body && start
      send(connection, request, decompress)
    end
  end

  private def send(io : IO, request : Request, decompress : Bool) : Response
    request.to_io(io)
    io.flush
    loop do
      response = Response.from_io(io, request.ignore_body?, decompress, &.itself)
      return response if !response.status.informational? || response.status.switching_protocols?
    end
  end

  private def connection : IO
    @io ||= begin
      raise "This HTTP::Client cannot be reconnected" unless @reconnects
      socket = @socket = TCPSocket.new(bare_host, @port, @dns_timeout, @connect_timeout)
      socket.sync = false
      socket.tcp_nodelay = true
      apply_timeouts
      @tls.try { |context| OpenSSL::SSL::Socket::Client.new(socket, context, sync_close: true, hostname: bare_host.rchop('.')) } || socket
    end
  end

  private def apply_timeouts : Nil
    socket = @socket || return
    socket.read_timeout, socket.write_timeout = @read_timeout, @write_timeout
  end

  private def bare_host : String
    @host.starts_with?('[') && @host.ends_with?(']') ? @host[1...-1] : @host
  end

  private def host_field : String
    name = bare_host.includes?(':') ? "[#{bare_host}]" : @host
    @port == (@tls ? 443 : 80) ? name : "#{name}:#{@port}"
  end
end

require "./client/verbs"
