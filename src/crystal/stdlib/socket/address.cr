require "../uri"

abstract struct Socket::Address
  abstract def family : Family

  # :nodoc:
  abstract def to_handle : Zoisite::Address

  # The scheme is `ip`, `tcp`, `udp` or `unix`.
  def self.parse(uri : URI) : Address
    case uri.scheme
    when "ip", "tcp", "udp" then IPAddress.parse(uri)
    when "unix"             then UNIXAddress.parse(uri)
    else                         raise Socket::Error.new("Unsupported address type: #{uri.scheme}")
    end
  end

  def self.parse(uri : String)
    parse(URI.parse(uri))
  end
end

struct Socket::UNIXAddress < Socket::Address
  MAX_PATH_SIZE = 107

  getter path : String

  # The path is whatever stands between the scheme and the query.
  def self.parse(uri : URI) : UNIXAddress
    path = "#{uri.host}#{uri.port.try { |port| ":#{port}" }}#{uri.path}"
    path.empty? ? raise Socket::Error.new("Invalid UNIX address: missing path") : new(path)
  end

  def initialize(path : Path | String)
    @path = path.to_s
    raise ArgumentError.new("Path size exceeds the maximum size of #{MAX_PATH_SIZE} bytes") if @path.bytesize > MAX_PATH_SIZE
  end

  def family : Family
    Family::UNIX
  end

  def to_s(io : IO) : Nil
    io << @path
  end

  # :nodoc:
  def to_handle : Zoisite::Address
    @path.empty? ? raise Socket::Error.new("Invalid UNIX address: missing path") : Zoisite::Address.for_path(@path)
  end
end
