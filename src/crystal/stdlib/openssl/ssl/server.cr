# Makes a TLS connection of each one that another server accepts.
class OpenSSL::SSL::Server
  include ::Socket::Server

  getter wrapped : ::Socket::Server
  getter context : Context::Server
  getter? closed : Bool = false
  property? sync_close : Bool

  # If false, the handshake is left for the connection's own `accept`.
  property start_immediately : Bool = true

  ::Socket.def_open

  def initialize(@wrapped : ::Socket::Server, @context : Context::Server = Context::Server.new, @sync_close : Bool = true)
    @context.check
  end

  def accept : OpenSSL::SSL::Socket::Server
    secured(@wrapped.accept)
  end

  def accept? : OpenSSL::SSL::Socket::Server?
    @wrapped.accept?.try { |io| secured(io) }
  end

  def local_address : ::Socket::Address
    wrapped = @wrapped
    wrapped.responds_to?(:local_address) ? wrapped.local_address : raise NotImplementedError.new("#{wrapped.class}#local_address")
  end

  def close : Nil
    wrapped = @wrapped
    wrapped.close if @sync_close && !@closed && wrapped.responds_to?(:close)
    @closed = true
  end

  private def secured(io : IO) : OpenSSL::SSL::Socket::Server
    OpenSSL::SSL::Socket::Server.new(io, @context, sync_close: @sync_close, accept: @start_immediately)
  end
end
