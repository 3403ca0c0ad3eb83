class TCPSocket < IPSocket
  getter? tcp_nodelay
  getter tcp_keepalive_idle

  # Node chooses these two by itself.
  property tcp_keepalive_interval : Int32 = 75
  property tcp_keepalive_count : Int32 = 9

  def_open

  # Not yet connected.
  def initialize(family : Family = Family::INET, blocking : Bool? = nil)
    super(family, Type::STREAM, Protocol::TCP)
  end

  # Tries each address of *host* in turn.
  def initialize(host : String, port : Int, dns_timeout : Time::Span | Number | Nil = nil, connect_timeout : Time::Span | Number | Nil = nil, blocking : Bool? = nil)
    super(Family::INET, Type::STREAM, Protocol::TCP)
    Addrinfo.tcp(host, port, timeout: dns_timeout) do |found|
      @family = found.family
      connect(found, connect_timeout) { |failure| failure }
    end
  end

  def tcp_nodelay=(@tcp_nodelay : Bool) : Bool
    @descriptor.set_option("noDelay", tcp_nodelay ? 1 : 0)
    tcp_nodelay
  end

  def tcp_keepalive_idle=(@tcp_keepalive_idle : Int32) : Int32
    apply_stream_options
    tcp_keepalive_idle
  end
end
