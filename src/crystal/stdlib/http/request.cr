require "./message"
require "./params"
require "../socket"

# A request, as a client sends it or a server has read it.
class HTTP::Request
  property method : String
  property headers : Headers
  property version : String
  getter body : IO?
  property remote_address : Socket::Address?
  property local_address : Socket::Address?

  # :nodoc:
  #
  # The body as it stands on the connection.
  property content : Content?

  @resource : String
  # Each is made when it is first asked for, and from then on stands for what it was made from.
  @uri : URI?
  @query_params : URI::Params?
  @form_params : URI::Params?
  @cookies : Cookies?

  # Gives nil if the input has ended, and the status to answer with if the request is malformed.
  def self.from_io(io : IO, *, max_request_line_size : Int32 = MAX_REQUEST_LINE_SIZE, max_headers_size : Int32 = MAX_HEADERS_SIZE) : Request | Status | Nil
    line = io.gets('\n', max_request_line_size + 2) || return
    line = line.chomp
    return Status::URI_TOO_LONG if line.bytesize > max_request_line_size
    request = from_request_line(line) || return Status::BAD_REQUEST
    mistake = Message.read_fields(io, request.headers, max_headers_size) { return Status::BAD_REQUEST }
    mistake ||= request.take_body(io, max_headers_size) if request.headers.has_key?("Content-Length") || request.headers.has_key?("Transfer-Encoding")
    return mistake if mistake
    request.remote_address = io.remote_address if io.responds_to?(:remote_address)
    request.local_address = io.local_address if io.responds_to?(:local_address)
    request
  end

  private def self.from_request_line(line : String) : Request?
    words = line.split(' ', remove_empty: true)
    return unless words.size == 3 && HTTP.token?(words[0]) && HTTP.field_value?(words[1]) && SUPPORTED_VERSIONS.includes?(words[2])
    Request.new(words[0], words[1], version: words[2])
  end

  def initialize(@method : String, @resource : String, headers : Headers? = nil, body : String | Bytes | IO | Nil = nil, @version : String = "HTTP/1.1")
    @headers = headers ? headers.dup : Headers.new
    self.body = body
  end

  def body=(body : String | Bytes)
    self.content_length = body.bytesize
    @body = IO::Memory.new(body)
    body
  end

  def body=(@body : IO)
  end

  def body=(@body : Nil)
  end

  def content_length : UInt64?
    HTTP.content_length(@headers)
  end

  def content_length=(length : Int) : String
    @headers["Content-Length"] = length.to_s
  end

  # Changes to it are sent.
  def cookies : Cookies
    @cookies ||= Cookies.from_client_headers(@headers)
  end

  # Changes to it are sent.
  def uri : URI
    @uri ||= begin
      rest, hash, fragment = @resource.partition('#')
      path, mark, query = rest.partition('?')
      URI.new(path: path, query: mark.empty? ? nil : query, fragment: hash.empty? ? nil : fragment)
    end
  end

  def resource : String
    return @resource unless @uri
    query.try { |text| "#{path}?#{text}" } || path
  end

  def path : String
    uri.path.presence || "/"
  end

  def path=(path : String) : String
    uri.path = path
  end

  def query : String?
    @query_params.try { |params| uri.query = params.to_s.presence unless params == URI::Params.parse(uri.query || "") }
    uri.query
  end

  def query=(value : String?) : String?
    @query_params = nil
    uri.query = value
  end

  # Changes to it are sent.
  def query_params : URI::Params
    @query_params ||= URI::Params.parse(uri.query || "")
  end

  # Nil unless the body is `application/x-www-form-urlencoded`.
  def form_params? : URI::Params?
    return unless Message.media_type(@headers).try(&.media_type) == "application/x-www-form-urlencoded"
    @form_params ||= @body.try { |body| URI::Params.parse(body.gets_to_end) }
  end

  def form_params : URI::Params
    form_params? || URI::Params.new
  end

  # The `Host` field without its port, and without the brackets of an IPv6 address.
  def hostname : String?
    host = host_with_port || return
    bracket = host.rindex(']') if host.starts_with?('[')
    bracket ? host[1...bracket] : host.partition(':').first
  end

  def host_with_port : String?
    @headers["Host"]?
  end

  def keep_alive? : Bool
    HTTP.keep_alive?(self)
  end

  # Whether the response to it has no body, whatever its fields say.
  def ignore_body? : Bool
    @method == "HEAD"
  end

  def if_match : Array(String)?
    entity_tags("If-Match")
  end

  def if_none_match : Array(String)?
    entity_tags("If-None-Match")
  end

  def to_io(io : IO) : Nil
    cookies = @cookies
    headers = cookies ? cookies.add_request_headers(@headers) : @headers
    body = @body || ("" if @method.in?("POST", "PUT") && !headers.has_key?("Content-Length"))
    Message.write(io, "#{@method} #{resource} #{@version}", headers, body, @version)
  end

  # Two ways of telling the length could be read differently by a proxy, so they are refused.
  protected def take_body(io : IO, max_headers_size : Int32) : Status?
    if @headers.has_key?("Transfer-Encoding")
      return Status::BAD_REQUEST if @headers.has_key?("Content-Length")
      return Status::NOT_IMPLEMENTED unless Message.chunked?(@headers)
    end
    content = @content = Message.delimited_content(io, @headers, max_headers_size, must_be_whole: false).not_nil!
    content.expects_continue = @headers["Expect"]?.try(&.downcase) == "100-continue"
    @body = Message.decoded(content, @headers, decompress: true)
    nil
  end

  private def entity_tags(name : String) : Array(String)?
    value = @headers[name]? || return
    value.strip == "*" ? ["*"] : value.scrub.scan(/(?:W\/)?"[^"]*"/).map(&.[0])
  end
end
