# TLS over any IO. Writes are buffered until `flush`.
abstract class OpenSSL::SSL::Socket < IO
  include IO::Buffered

  # Whether closing this closes the IO under it.
  property? sync_close : Bool
  getter? closed : Bool = false

  @plain : Bytes = Bytes.empty
  @incoming : Bytes = Bytes.new(DEFAULT_BUFFER_SIZE)

  class Client < Socket
    # The certificate must be for *hostname*, if one is given and the context verifies.
    def initialize(io : IO, context : Context::Client = Context::Client.new, sync_close : Bool = false, hostname : String? = nil)
      super(io, Zoisite::TlsSession.start("client", context.settings, hostname), sync_close)
      handshake("SSL_connect") { }
    end

    def peer_certificate : X509::Certificate
      super.not_nil!
    end
  end

  class Server < Socket
    # Without *accept*, the handshake is left for `accept`.
    def initialize(io : IO, @context : Context::Server = Context::Server.new, sync_close : Bool = false, accept : Bool = true)
      super(io, Zoisite::TlsSession.start("server", @context.settings, nil), sync_close)
      self.accept if accept
    end

    def accept : Nil
      handshake("SSL_accept") { @session.server_name.try { |name| @session.choose(context_for(name).try(&.settings)) } }
    end

    private def context_for(name : String) : Context::Server?
      @context.server_name_callback.try(&.call(name))
    rescue failure
      raise SSL::Error.new("SSL_accept: the on_server_name block has failed", failure)
    end
  end

  ::Socket.def_open

  protected def initialize(@io : IO, @session : Zoisite::TlsSession, @sync_close : Bool)
  end

  def cipher : String
    @session.agreed("cipher") || ""
  end

  def tls_version : String
    @session.agreed("version") || ""
  end

  def alpn_protocol : String?
    @session.agreed("protocol")
  end

  # The name that the client asked for.
  def hostname : String?
    @session.agreed("hostname")
  end

  def peer_certificate : X509::Certificate?
    @session.agreed("certificate").try { |der| X509::Certificate.new(der.to_slice) }
  end

  {% for name in %w(local_address remote_address) %}
    def {{name.id}} : ::Socket::Address?
      io = @io
      io.{{name.id}} if io.responds_to?(:{{name.id}})
    end
  {% end %}

  {% for name in %w(read_timeout write_timeout) %}
    def {{name.id}} : Time::Span?
      io = @io
      io.responds_to?(:{{name.id}}) ? io.{{name.id}} : raise NotImplementedError.new("#{io.class}#" + {{name}})
    end

    def {{name.id}}=(timeout : Time::Span | Number | Nil)
      io = @io
      io.responds_to?(:{{name.id}}=) ? (io.{{name.id}} = timeout) : raise NotImplementedError.new("#{io.class}#" + {{name + "="}})
    end
  {% end %}

  def inspect(io : IO) : Nil
    io << "#<" << self.class << '>'
  end

  private def handshake(call : String, &) : Nil
    @session.receive("")
    loop do
      yield
      push_encrypted
      @session.failure.try { |reason| raise SSL::Error.new("#{call}: #{reason}") }
      break if @session.agreed("version")
      raise SSL::Error.new("#{call}: Unexpected EOF") unless pull_encrypted
    end
  rescue failure
    @closed = true
    release
    raise failure
  end

  # Gives false at the end of the input.
  private def pull_encrypted : Bool
    size = @io.read(@incoming)
    @session.receive(String.new(@incoming[0, size])) if size > 0
    size > 0
  end

  private def push_encrypted : Nil
    bytes = @session.take_encrypted
    return if bytes.empty?
    @io.write(bytes.to_slice)
    @io.flush
  end

  private def release : Nil
    @session.close
    @io.close if @sync_close
  rescue IO::Error
    # The peer has gone first.
  end

  def unbuffered_read(slice : Bytes) : Int32
    while @plain.empty? && (@plain = @session.take_plain.to_slice).empty?
      @session.failure.try { |reason| raise SSL::Error.new("SSL_read: #{reason}") }
      return 0 if @session.ended? || !pull_encrypted
      check_open
    end
    size = Math.min(slice.size, @plain.size)
    slice.copy_from(@plain[0, size])
    @plain += size
    size
  end

  def unbuffered_write(slice : Bytes) : Nil
    check_open
    @session.send(String.new(slice))
    push_encrypted
    @session.failure.try { |reason| raise SSL::Error.new("SSL_write: #{reason}") }
  end

  def unbuffered_flush : Nil
  end

  def unbuffered_close : Nil
    return if @closed
    @closed = true
    begin
      @session.shut_down
      push_encrypted
    rescue IO::Error
      # The peer has not waited for the notice.
    ensure
      release
    end
  end

  def unbuffered_rewind : NoReturn
    raise IO::Error.new("Can't rewind OpenSSL::SSL::Socket")
  end
end
