require "./cookie"

# The cookies of a request or a response, by name.
class HTTP::Cookies
  include Enumerable(Cookie)

  @by_name = {} of String => Cookie

  def_equals_and_hash to_h

  def self.from_client_headers(headers : Headers) : self
    new.fill_from_client_headers(headers)
  end

  def self.from_server_headers(headers : Headers) : self
    new.fill_from_server_headers(headers)
  end

  def fill_from_client_headers(headers : Headers) : self
    headers.get?("Cookie").try &.each { |line| Cookie::Parser.parse_cookies(line).each { |cookie| self << cookie } }
    self
  end

  def fill_from_server_headers(headers : Headers) : self
    headers.get?("Set-Cookie").try &.each { |line| Cookie::Parser.parse_set_cookie(line).try { |cookie| self << cookie } }
    self
  end

  # Replaces the `Cookie` field.
  def add_request_headers(headers : Headers) : Headers
    empty? ? headers.delete("Cookie") : (headers["Cookie"] = join("; ", &.to_cookie_header))
    headers
  end

  # Replaces the `Set-Cookie` fields.
  def add_response_headers(headers : Headers) : Headers
    empty? ? headers.delete("Set-Cookie") : (headers["Set-Cookie"] = map(&.to_set_cookie_header))
    headers
  end

  def <<(cookie : Cookie) : Cookie
    @by_name[cookie.name] = cookie
  end

  def []=(key : String, value : String) : Cookie
    self << Cookie.new(key, value)
  end

  def []=(key : String, value : Cookie) : Cookie
    key == value.name ? self << value : raise ArgumentError.new("Cookie name must match the given key")
  end

  def [](key : String) : Cookie
    @by_name[key]
  end

  def []?(key : String) : Cookie?
    @by_name[key]?
  end

  delegate has_key?, delete, clear, size, empty?, to: @by_name

  def each(& : Cookie ->) : Nil
    @by_name.each_value { |cookie| yield cookie }
  end

  def each : Iterator(Cookie)
    @by_name.each_value
  end

  def to_h : Hash(String, Cookie)
    @by_name.dup
  end

  def to_s(io : IO) : Nil
    io << "HTTP::Cookies{" << join(", ", &.to_s.inspect) << '}'
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.list("HTTP::Cookies{", self, "}") { |cookie| pp.text(cookie.to_s.inspect) }
  end
end
