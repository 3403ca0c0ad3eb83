require "./ip_text"

# An IPv4 or IPv6 address, and a port.
struct Socket::IPAddress < Socket::Address
  UNSPECIFIED  = "0.0.0.0"
  UNSPECIFIED6 = "::"
  LOOPBACK     = "127.0.0.1"
  LOOPBACK6    = "::1"
  BROADCAST    = "255.255.255.255"
  BROADCAST6   = "ff0X::1"

  # In its shortest form, so that equal addresses have equal text.
  getter address : String
  getter port : Int32
  getter zone_id : Int32 = 0

  def self.parse(uri : URI) : IPAddress
    host = uri.hostname.presence || raise Socket::Error.new("Invalid IP address: missing host")
    new(host, uri.port || raise Socket::Error.new("Invalid IP address: missing port"))
  end

  def self.parse_v4_fields?(str : String) : UInt8[4]?
    IPText.v4_fields(str).try { |fields| StaticArray(UInt8, 4).new { |index| fields[index].to_u8 } }
  end

  def self.parse_v6_fields?(str : String) : UInt16[8]?
    IPText.v6_fields(str.partition('%').first).try { |fields| StaticArray(UInt16, 8).new { |index| fields[index].to_u16 } }
  end

  def self.v4(fields : UInt8[4], port : Int) : IPAddress
    new(fields.join('.'), port.to_i)
  end

  def self.v4(x0 : Int, x1 : Int, x2 : Int, x3 : Int, *, port : Int) : IPAddress
    new(checked({x0, x1, x2, x3}, 4, 0xff).join('.'), port.to_i)
  end

  def self.v6(fields : UInt16[8], port : Int, zone_id : Int = 0) : IPAddress
    v6(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6], fields[7], port: port, zone_id: zone_id)
  end

  def self.v6(x0 : Int, x1 : Int, x2 : Int, x3 : Int, x4 : Int, x5 : Int, x6 : Int, x7 : Int, *, port : Int, zone_id : Int = 0) : IPAddress
    text = checked({x0, x1, x2, x3, x4, x5, x6, x7}, 6, 0xffff).join(':', &.to_s(16))
    new(zone_id == 0 ? text : "#{text}%#{zone_id}", port.to_i)
  end

  def self.v4_mapped_v6(fields : UInt8[4], port : Int) : IPAddress
    new("::ffff:#{fields.join('.')}", port.to_i)
  end

  def self.v4_mapped_v6(x0 : Int, x1 : Int, x2 : Int, x3 : Int, *, port : Int) : IPAddress
    new("::ffff:#{v4(x0, x1, x2, x3, port: port).address}", port.to_i)
  end

  def self.valid?(address : String) : Bool
    valid_v4?(address) || valid_v6?(address)
  end

  def self.valid_v4?(address : String) : Bool
    !IPText.v4_fields(address).nil?
  end

  def self.valid_v6?(address : String) : Bool
    !parse_v6_fields?(address).nil?
  end

  def self.valid_port?(port : Int) : Bool
    0 <= port <= 0xffff
  end

  private def self.checked(fields : Tuple, version : Int32, largest : Int32) : Tuple
    fields.each { |field| raise Socket::Error.new("Invalid IPv#{version} field: #{field}") unless 0 <= field <= largest }
    fields
  end

  # :nodoc:
  def self.from_handle(handle : Zoisite::Address) : IPAddress
    handle.host.includes?(':') ? new(handle.host, handle.port) : new(valid_v4: handle.host, port: handle.port)
  end

  # :nodoc:
  def initialize(*, valid_v4 @address : String, @port : Int32)
  end

  # Names are not looked up.
  def initialize(address : String, @port : Int32)
    raise Socket::Error.new("Invalid port number: #{port}") unless IPAddress.valid_port?(port)
    @address = address
    return if IPAddress.valid_v4?(address)
    plain, percent, zone = address.partition('%')
    @address = IPText.v6_text(IPText.v6_fields(plain) || raise Socket::Error.new("Invalid IP address: #{address}"))
    @zone_id = zone_index(zone, address) unless percent.empty?
  end

  def family : Family
    @address.includes?(':') ? Family::INET6 : Family::INET
  end

  def loopback? : Bool
    @address == LOOPBACK6 || @address.lchop("::ffff:").starts_with?("127.")
  end

  def unspecified? : Bool
    @address.in?(UNSPECIFIED, UNSPECIFIED6)
  end

  # In a range of RFC 1918 or RFC 4193.
  def private? : Bool
    first, second = leading_fields
    return first & 0xfe00 == 0xfc00 if family.inet6?
    first == 10 || (first == 172 && 16 <= second <= 31) || (first == 192 && second == 168)
  end

  def link_local? : Bool
    family.inet6? ? leading_fields.first & 0xffc0 == 0xfe80 : leading_fields == {169, 254}
  end

  def link_local_interface : String?
    return if @zone_id == 0
    interface_indexes.key_for?(@zone_id) || raise Socket::Error.from_os_error("Failed to look up interface name for index #{@zone_id}", Errno::ENXIO)
  end

  def to_s(io : IO) : Nil
    return io << @address << ':' << @port if family.inet?
    io << '[' << @address << (@zone_id == 0 ? "" : "%#{@zone_id}") << "]:" << @port
  end

  def inspect(io : IO) : Nil
    io << "Socket::IPAddress(" << self << ')'
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.text(inspect)
  end

  # :nodoc:
  def to_handle : Zoisite::Address
    Zoisite::Address.new(@zone_id == 0 ? @address : "#{@address}%#{link_local_interface}", @port)
  end

  private def leading_fields : {Int32, Int32}
    fields = (IPText.v4_fields(@address) || IPText.v6_fields(@address)).not_nil!
    {fields[0], fields[1]}
  end

  private def zone_index(zone : String, given : String) : Int32
    raise Socket::Error.new("Zoned/scoped IPv6 addresses are only allowed for link-local (supplied '#{given}' is not within fe80::/10)") unless link_local?
    index = zone.to_i? || interface_indexes[zone]? || raise Socket::Error.new("IPv6 link-local zone interface '#{zone}' not found (in address '#{given}')")
    index > 0 ? index : raise Socket::Error.new("Invalid IPv6 link-local zone index '#{zone}' in address '#{given}'")
  end

  # Node does not tell these, but Linux lists them.
  private def interface_indexes : Hash(String, Int32)
    Dir.glob("/sys/class/net/*/ifindex", follow_symlinks: true).to_h { |file| {File.basename(File.dirname(file)), File.read(file).to_i} }
  end
end
