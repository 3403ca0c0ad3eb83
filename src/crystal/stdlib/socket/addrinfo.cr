require "../uri/punycode"

module LibC
  EAI_NONAME  = -2
  EAI_AGAIN   = -3
  EAI_NODATA  = -5
  EAI_SERVICE = -8
end

# One address of a host, with the kind of socket that it was asked for.
struct Socket::Addrinfo
  class Error < Socket::Error
    REASONS = {
      LibC::EAI_NONAME  => "No address found",
      LibC::EAI_AGAIN   => "Temporary failure in name resolution",
      LibC::EAI_SERVICE => "The requested service is not available for the requested socket type",
    }

    # :nodoc:
    def self.for(domain : String, code : Int32) : self
      new("Hostname lookup for #{domain} failed: #{REASONS[code]}").with_os_error(Errno.new(code))
    end
  end

  getter ip_address : IPAddress
  getter type : Type
  getter protocol : Protocol

  # *service* is a port, or a name from /etc/services.
  def self.resolve(domain : String, service : String | Int, family : Family? = nil, type : Type = Type::STREAM, protocol : Protocol = Protocol::IP,
                   timeout : Time::Span | Number | Nil = nil) : Array(Addrinfo)
    port = port_of(service) || raise Error.for(domain, LibC::EAI_SERVICE)
    protocol = type.dgram? ? Protocol::UDP : Protocol::TCP if protocol.ip?
    wanted = family || Family::UNSPEC
    hosts = IPAddress.valid?(domain) ? [domain] : look_up(domain, wanted, timeout.try(&.to_f))
    found = hosts.uniq.map { |host| new(IPAddress.new(host, port), type, protocol) }.select { |each| wanted.unspec? || each.family == wanted }
    found.empty? ? raise Error.for(domain, LibC::EAI_NONAME) : found
  end

  # Yields each address until the block gives something other than an exception. The last exception is raised.
  def self.resolve(domain : String, service : String | Int, family : Family? = nil, type : Type = Type::STREAM, protocol : Protocol = Protocol::IP,
                   timeout : Time::Span | Number | Nil = nil, &)
    failure = nil
    resolve(domain, service, family, type, protocol, timeout).each do |found|
      outcome = yield found
      return outcome unless outcome.is_a?(Exception)
      failure = outcome
    end
    raise Socket::ConnectError.from_os_error("Error connecting to '#{domain}:#{service}'", failure.os_error) if failure.is_a?(Socket::ConnectError)
    raise failure if failure
  end

  {% for name, type in {tcp: "STREAM", udp: "DGRAM"} %}
    def self.{{name}}(domain : String, service : String | Int, family : Family = Family::UNSPEC, timeout : Time::Span | Number | Nil = nil) : Array(Addrinfo)
      resolve(domain, service, family, Type::{{type.id}}, Protocol::IP, timeout)
    end

    def self.{{name}}(domain : String, service : String | Int, family : Family = Family::UNSPEC, timeout : Time::Span | Number | Nil = nil, &)
      resolve(domain, service, family, Type::{{type.id}}, Protocol::IP, timeout) { |found| yield found }
    end
  {% end %}

  private def self.port_of(service : String | Int) : Int32?
    port = service.is_a?(Int) ? service : service.to_i? || listed_port(service)
    port.to_i if port && IPAddress.valid_port?(port)
  end

  private def self.listed_port(name : String) : Int32?
    return unless File::Info.readable?("/etc/services")
    entries = File.read_lines("/etc/services").map(&.partition('#').first.split)
    entries.find { |words| words.size > 1 && words.includes?(name) }.try(&.[1].to_i?(strict: false))
  end

  private def self.look_up(domain : String, family : Family, seconds : Float64?) : Array(String)
    raise Error.for(domain, LibC::EAI_NONAME) if domain.check_no_null_byte.empty?
    found = start_look_up(URI::Punycode.to_ascii(domain), family.inet? ? 4 : family.inet6? ? 6 : 0).take(seconds) do |failure|
      raise IO::TimeoutError.new("Hostname lookup for #{domain} timed out") if failure == "timeout"
      raise Error.for(domain, failure == "EAI_AGAIN" ? LibC::EAI_AGAIN : LibC::EAI_NONAME)
    end
    Array(String).adopt(found.not_nil!)
  end

  @[Native("system.lookUp", context: true)]
  private def self.start_look_up(name : String, version : Int32) : Zoisite::Inbox(Zoisite::Storage(String))
  end

  protected def initialize(@ip_address : IPAddress, @type : Type, @protocol : Protocol)
  end

  def family : Family
    @ip_address.family
  end

  def inspect(io : IO) : Nil
    io << "Socket::Addrinfo(" << {@ip_address, family, @type, @protocol}.join(", ") << ')'
  end

  # :nodoc:
  def to_handle : Zoisite::Address
    @ip_address.to_handle
  end
end
