require "./uri/encoding"
require "./uri/references"

@[Autoload(URI::Params)]
require "./uri/params"
@[Autoload(URI::Punycode)]
require "./uri/punycode"

# A URI reference as in RFC 3986. The user, the password and the host are held decoded, and the rest as written.
class URI
  class Error < Exception
  end

  @@default_ports = {
    "amqp" => 5672, "amqps" => 5671, "dict" => 2628, "dns" => 53, "ftp" => 21, "ftps" => 990, "git" => 9418, "gopher" => 70,
    "http" => 80, "https" => 443, "imap" => 143, "ipp" => 631, "ipps" => 631, "irc" => 194, "ircs" => 6697, "ldap" => 389,
    "ldaps" => 636, "nfs" => 111, "nntp" => 119, "nntps" => 563, "pop" => 110, "redis" => 6379, "rsync" => 873, "rtsp" => 554,
    "scp" => 22, "sftp" => 22, "smb" => 445, "snmp" => 161, "ssh" => 22, "svn" => 3690, "telnet" => 23, "vnc" => 5900,
    "ws" => 80, "wss" => 443,
  }

  property scheme : String?
  getter host : String?
  property port : Int32?
  property path : String
  property query : String?
  property user : String?
  property password : String?
  property fragment : String?

  def_equals_and_hash scheme, host, port, path, query, user, password, fragment

  def initialize(@scheme = nil, host = nil, @port = nil, @path = "", query = nil, @user = nil, @password = nil, @fragment = nil)
    @query = query.try(&.to_s)
    self.host = host
  end

  def self.parse(raw_url : String) : URI
    rest, hash, fragment = raw_url.partition('#')
    rest, question_mark, query = rest.partition('?')
    uri = new(query: (query unless question_mark.empty?), fragment: (fragment unless hash.empty?))
    scheme, colon, after_scheme = rest.partition(':')
    uri.scheme, rest = scheme.downcase, after_scheme if !colon.empty? && scheme?(scheme)
    if rest.starts_with?("//")
      authority, slash, path = rest.byte_slice(2).partition('/')
      uri.read_authority(authority, raw_url)
      rest = slash + path
    end
    uri.path = rest
    uri
  end

  def self.unwrap_ipv6(host : String) : String
    host.starts_with?('[') && host.ends_with?(']') ? host.byte_slice(1, host.bytesize - 2) : host
  end

  def self.default_port(scheme : String) : Int32?
    @@default_ports[scheme.downcase]?
  end

  def self.set_default_port(scheme : String, port : Int32?) : Nil
    port ? @@default_ports[scheme.downcase] = port : @@default_ports.delete(scheme.downcase)
  end

  private def self.scheme?(text : String) : Bool
    text.each_char { |char| return false unless char.ascii_alphanumeric? || "+-.".includes?(char) }
    !text.empty? && text[0].ascii_letter?
  end

  # An IPv6 address gets its brackets.
  def host=(host : String?)
    @host = host && host.includes?(':') && !host.starts_with?('[') ? "[#{host}]" : host
  end

  def hostname : String?
    @host.try { |host| URI.unwrap_ipv6(host) }
  end

  def absolute? : Bool
    !relative?
  end

  def relative? : Bool
    @scheme.nil?
  end

  def opaque? : Bool
    absolute? && @host.nil? && !@path.starts_with?('/')
  end

  def request_target : String
    target = @path.empty? && !opaque? ? "/" : @path
    @query.presence ? "#{target}?#{@query}" : target
  end

  def query_params : URI::Params
    Params.parse(@query || "")
  end

  def query_params=(params : URI::Params)
    @query = params.to_s
  end

  def update_query_params(& : URI::Params -> _) : URI
    params = query_params
    yield params
    self.query_params = params
    self
  end

  def userinfo : String?
    return unless user = @user
    password = @password
    password ? "#{URI.encode_www_form(user)}:#{URI.encode_www_form(password)}" : URI.encode_www_form(user)
  end

  def authority : String?
    String.build { |io| authority(io) } if authority?
  end

  def authority(io : IO) : Nil
    io << userinfo << '@' if @user
    URI.encode(@host || "", io) { |byte| URI.unreserved?(byte) || URI.sub_delim?(byte) || ":[]".includes?(byte.unsafe_chr) }
    io << ':' << @port if @port
  end

  def to_s(io : IO) : Nil
    io << @scheme << ':' if @scheme
    if authority?
      authority(io << "//")
      io << '/' unless @path.empty? || @path.starts_with?('/')
    elsif @path.starts_with?("//")
      io << "/."
    end
    io << @path
    io << '?' << @query if @query
    io << '#' << @fragment if @fragment
  end

  protected def authority? : Bool
    !(@host.nil? && @user.nil? && @port.nil?)
  end

  protected def read_authority(authority : String, url : String) : Nil
    userinfo, at, address = authority.rpartition('@')
    user, colon, password = userinfo.partition(':')
    @user = URI.decode_www_form(user) unless at.empty?
    @password = URI.decode_www_form(password) unless colon.empty?
    host_size = address.index(':', address.starts_with?('[') ? address.index(']') || address.size : 0) || address.size
    @host = URI.decode(address[0, host_size])
    port = address[host_size..].lchop
    return if port.empty?
    port.each_char_with_index do |char, index|
      position = (url.index("//") || 0) + 2 + authority.size - port.size + index
      raise Error.new("Invalid URI: bad port at character #{position}") unless char.ascii_number?
    end
    @port = port.to_i? || raise Error.new("Invalid URI: port #{port} is too large")
  end
end
