require "../message"

class HTTP::Client
  # A response as a client gets it. It has a `body`, or if it was yielded to a block a `body_io`.
  class Response
    getter version : String
    getter status : Status
    getter status_message : String?
    getter headers : Headers
    getter! body_io : IO

    # :nodoc:
    #
    # The body as it stands on the connection.
    property content : Content?

    @body : String?
    @cookies : Cookies?

    # Whether a response with this status has a body, if only an empty one.
    def self.mandatory_body?(status : Status) : Bool
      !(status.informational? || status.no_content? || status.not_modified?)
    end

    def self.supports_chunked?(version : String) : Bool
      version == "HTTP/1.1"
    end

    def self.from_io(io : IO, ignore_body : Bool = false, decompress : Bool = true) : Response
      from_io?(io, ignore_body, decompress) || raise IO::EOFError.new("Unexpected end of http response")
    end

    # Gives nil if the input ends before the head does, or if the head is too long.
    def self.from_io?(io : IO, ignore_body : Bool = false, decompress : Bool = true) : Response?
      read_head(io, ignore_body, decompress).try(&.tap(&.consume_body_io))
    end

    def self.from_io(io : IO, ignore_body : Bool = false, decompress : Bool = true, &)
      yield read_head(io, ignore_body, decompress) || raise IO::EOFError.new("Unexpected end of http response")
    end

    def self.from_io?(io : IO, ignore_body : Bool = false, decompress : Bool = true, &)
      yield read_head(io, ignore_body, decompress)
    end

    # :nodoc:
    def self.read_head(io : IO, ignore_body : Bool, decompress : Bool) : Response?
      line = io.gets('\n', MAX_REQUEST_LINE_SIZE)
      return unless line && line.ends_with?('\n')
      version, status, message = parse_status_line(line.chomp)
      headers = Headers.new
      mistake = Message.read_fields(io, headers, MAX_HEADERS_SIZE) { return }
      raise "Invalid HTTP response" if mistake.try(&.bad_request?)
      return if mistake
      content = Message.delimited_content(io, headers, MAX_HEADERS_SIZE, must_be_whole: true) || UnknownLengthContent.new(io) if mandatory_body?(status) && !ignore_body
      body_io = content && Message.decoded(content, headers, decompress)
      new(status, nil, headers, message, version, body_io).tap(&.content = content)
    end

    private def self.parse_status_line(line : String) : {String, Status, String}
      words = line.split(' ', 3)
      raise "Invalid HTTP response" if words.size < 2
      raise "Unsupported HTTP version: #{words[0]}" unless SUPPORTED_VERSIONS.includes?(words[0])
      code = words[1].to_i?
      raise "Invalid HTTP status code: #{words[1]}" unless code && 100 <= code <= 999
      {words[0], Status.new(code), words[2]? || ""}
    end

    def self.new(status_code : Int32, body : String? = nil, headers : Headers = Headers.new, status_message : String? = nil, version : String = "HTTP/1.1", body_io : IO? = nil)
      new(Status.new(status_code), body, headers, status_message, version, body_io)
    end

    def initialize(@status : Status, @body : String? = nil, @headers : Headers = Headers.new, status_message : String? = nil, @version : String = "HTTP/1.1", @body_io : IO? = nil)
      @status_message = status_message || @status.description
      if Response.mandatory_body?(@status)
        @body ||= "" unless @body_io
      elsif (@body || @body_io) && @headers["Content-Length"]? != "0"
        raise ArgumentError.new("Status #{@status.code} should not have a body")
      end
    end

    def body : String
      @body || ""
    end

    def body? : String?
      @body
    end

    # Reads the rest of `body_io` into `body`.
    def consume_body_io : Nil
      @body = (@body_io || return).gets_to_end
      @body_io = nil
      # A decompressor stops at the end of its data, and leaves the last chunk unread.
      @content.try { |content| content.skip_to_end if content.is_a?(ChunkedContent) }
    end

    def status_code : Int32
      @status.code
    end

    def success? : Bool
      @status.success?
    end

    # Changes to it are sent.
    def cookies : Cookies
      @cookies ||= Cookies.from_server_headers(@headers)
    end

    def keep_alive? : Bool
      HTTP.keep_alive?(self)
    end

    def mime_type : MIME::MediaType?
      Message.media_type(@headers)
    end

    def content_type : String?
      mime_type.try(&.media_type)
    end

    def charset : String?
      mime_type.try(&.["charset"]?)
    end

    def to_io(io : IO) : Nil
      @cookies.try(&.add_response_headers(@headers))
      Message.write(io, "#{@version} #{@status.code} #{@status_message}", @headers, @body_io || @body, @version)
    end
  end
end
