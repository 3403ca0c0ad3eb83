require "./common"
require "./headers"

# One cookie with its attributes, as in RFC 6265.
class HTTP::Cookie
  enum SameSite
    None
    Strict
    Lax
  end

  getter name : String = ""
  getter value : String = ""
  property path : String?
  property expires : Time?
  property domain : String?
  property http_only : Bool
  property samesite : SameSite?
  property extension : String?
  property max_age : Time::Span?
  getter creation_time : Time
  # Nil until it is chosen, so that a name's prefix can choose it.
  setter secure : Bool?

  def_equals_and_hash name, value, path, expires, domain, secure, http_only, samesite, extension

  def initialize(name : String, value : String, @path : String? = nil, @expires : Time? = nil, @domain : String? = nil,
                 @secure : Bool? = nil, @http_only : Bool = false, @samesite : SameSite? = nil, @extension : String? = nil,
                 @max_age : Time::Span? = nil, @creation_time : Time = Time.utc)
    self.name, self.value = name, value
    raise IO::Error.new("Invalid max_age") if max_age.try(&.negative?)
    validate!
  end

  def secure : Bool
    @secure || false
  end

  # The prefixes `__Secure-` and `__Host-` set the attributes that they call for, where those are not set yet.
  def name=(name : String) : Nil
    raise IO::Error.new("Invalid cookie name") unless name.ascii_only? && name.matches?(TOKEN)
    @name = name
    @secure = true if @secure.nil? && (secure_prefix? || host_prefix?)
    @path ||= "/" if host_prefix?
  end

  def value=(value : String) : String
    raise IO::Error.new("Invalid cookie value") unless Cookie.valid_value?(value)
    @value = value
  end

  # :nodoc:
  def self.valid_value?(value : String) : Bool
    value.each_char.all? { |char| ' ' <= char <= '~' && !char.in?('"', ',', ';', '\\') }
  end

  def valid? : Bool
    problem.nil?
  end

  def validate! : self
    problem.try { |message| raise ArgumentError.new("Invalid cookie name. #{message}") }
    self
  end

  def expiration_time : Time?
    @max_age.try { |age| @creation_time + age } || @expires
  end

  def expired?(time_reference : Time = Time.utc) : Bool
    !!(@max_age.try(&.zero?) || expiration_time.try { |time| time <= time_reference })
  end

  # Makes this the cookie that tells a browser to forget its name.
  def expire : Nil
    @value, @expires, @max_age = "", Time::UNIX_EPOCH, Time::Span.zero
  end

  def to_cookie_header : String
    "#{@name}=#{@value}"
  end

  def to_cookie_header(io : IO) : Nil
    io << to_cookie_header
  end

  def to_set_cookie_header : String
    String.build { |io| to_set_cookie_header(io) }
  end

  def to_set_cookie_header(io : IO) : Nil
    to_cookie_header(io)
    valued = {domain: @domain, path: @path, expires: @expires.try { |time| HTTP.format_time(time) }, "max-age": @max_age.try(&.to_i)}
    valued.each { |attribute, setting| io << "; #{attribute}=#{setting}" if setting }
    {("Secure" if @secure), ("HttpOnly" if @http_only), ("SameSite=#{@samesite}" if @samesite), @extension}.each do |attribute|
      io << "; " << attribute if attribute
    end
  end

  def to_s(io : IO) : Nil
    to_set_cookie_header(io)
  end

  def inspect(io : IO) : Nil
    io << "HTTP::Cookie[" << to_s.inspect << ']'
  end

  private def secure_prefix? : Bool
    @name.starts_with?("__Secure-")
  end

  private def host_prefix? : Bool
    @name.starts_with?("__Host-")
  end

  private def problem : String?
    return "Has '__Secure-' prefix, but is not secure." if secure_prefix? && !secure
    return if !host_prefix? || {secure, @path, @domain} == {true, "/", nil}
    %(Does not meet '__Host-' prefix requirements of: secure: true, path: "/", domain: nil.)
  end

  # :nodoc:
  #
  # A pair that is not a valid cookie is passed over. In a request, a value ends before the first byte that is not printable ASCII.
  module Parser
    def self.parse_cookies(header : String) : Array(Cookie)
      header.split(';').compact_map { |pair| parse_pair(pair.scrub.partition(/[^ -~]/)[0]) }
    end

    def self.parse_set_cookie(header : String) : Cookie?
      pair, *attributes = header.split(';')
      cookie = parse_pair(pair) || return
      attributes.each { |attribute| apply(cookie, attribute.strip) unless attribute.blank? }
      cookie
    end

    private def self.parse_pair(pair : String) : Cookie?
      name, equals, value = pair.partition('=').map(&.strip)
      value = value[1..-2] if value.size >= 2 && value.starts_with?('"') && value.ends_with?('"')
      Cookie.new(name, value) if !equals.empty? && name.ascii_only? && name.matches?(TOKEN) && Cookie.valid_value?(value)
    end

    private def self.apply(cookie : Cookie, attribute : String) : Nil
      name, _, setting = attribute.partition('=')
      case name.downcase
      when "path"     then cookie.path = setting
      when "domain"   then cookie.domain = setting.lchop('.')
      when "expires"  then cookie.expires = HTTP.parse_time(setting)
      when "max-age"  then cookie.max_age = setting.to_i64?.try(&.clamp(0_i64..).seconds)
      when "secure"   then cookie.secure = true
      when "httponly" then cookie.http_only = true
      when "samesite" then cookie.samesite = SameSite.parse?(setting)
      else                 cookie.extension = attribute
      end
    end
  end
end

require "./cookies"
