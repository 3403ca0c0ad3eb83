class TCPServer < TCPSocket
  include Socket::Server

  # Not yet bound.
  def initialize(family : Family = Family::INET)
    super(family)
  end

  # Listens on the first address of *host* that can be bound.
  def initialize(host : String, port : Int, backlog : Int = SOMAXCONN, dns_timeout : Time::Span | Number | Nil = nil, reuse_port : Bool = false)
    super(Family::INET)
    @reuse_address, @reuse_port = true, reuse_port
    Addrinfo.tcp(host, port, timeout: dns_timeout) do |found|
      @family = found.family
      bind_to(found.to_handle, "#{host}:#{port}", backlog)
    end
  end

  # Listens on every interface.
  def self.new(port : Int, backlog : Int = SOMAXCONN, reuse_port : Bool = false) : TCPServer
    new(IPAddress::UNSPECIFIED6, port, backlog, reuse_port: reuse_port)
  rescue failure : BindError
    raise failure unless failure.os_error.in?(Errno::EAFNOSUPPORT, Errno::EADDRNOTAVAIL)
    new(IPAddress::UNSPECIFIED, port, backlog, reuse_port: reuse_port)
  end

  def accept? : TCPSocket?
    accept_as(TCPSocket.new(@family))
  end
end
