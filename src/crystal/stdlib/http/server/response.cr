require "../client/response"
require "../../uri"

class HTTP::Server
  # Writing to the client has failed.
  class ClientError < Exception
  end

  # What is written to it is the body. The status and the fields can be changed until the first part of that is sent.
  class Response < IO
    getter headers : Headers = Headers.new
    getter version : String
    getter status : Status = Status::OK

    # Where the body goes. A handler may wrap it, as `CompressHandler` does.
    property output : IO

    # :nodoc:
    getter upgrade_handler : Proc(IO, Nil)?

    # :nodoc:
    #
    # For the answer to a HEAD request.
    setter omits_body : Bool = false

    @status_message : String?
    @cookies : Cookies?
    @wrote_headers : Bool = false
    @original_output : Output

    # :nodoc:
    def initialize(@io : IO, @version : String = "HTTP/1.1")
      @output = @original_output = Output.new(@io)
      @original_output.response = self
    end

    # Forgets the status, the fields, and whatever of the body has not been sent.
    def reset : Nil
      @headers.clear
      @status, @status_message, @cookies, @wrote_headers = Status::OK, nil, nil, false
      @output = @original_output
      @original_output.reset
    end

    def version=(version : String) : String
      check_headers
      @version = version
    end

    def status=(status : Status) : Status
      check_headers
      @status_message = nil
      @status = status
    end

    def status_code : Int32
      @status.code
    end

    def status_code=(code : Int32) : Int32
      self.status = Status.new(code)
      code
    end

    def status_message : String?
      @status_message || @status.description
    end

    def status_message=(message : String?) : String?
      check_headers
      raise ArgumentError.new("Status message contains a control character") if message && !HTTP.field_value?(message)
      @status_message = message
    end

    def content_type : String?
      @headers["Content-Type"]?
    end

    def content_type=(content_type : String) : String
      check_headers
      @headers["Content-Type"] = content_type
    end

    def content_length=(length : Int) : String
      check_headers
      @headers["Content-Length"] = length.to_s
    end

    def cookies : Cookies
      @cookies ||= Cookies.new
    end

    def read(slice : Bytes) : NoReturn
      raise "Can't read from HTTP::Server::Response"
    end

    def write(slice : Bytes) : Nil
      @output.write(slice) unless slice.empty?
    end

    def write_utf8_text(text : String | Char) : Nil
      @output.same?(@original_output) && !@transcoder ? @original_output.write_utf8_text(text) : super
    end

    def flush : Nil
      @output.flush
    end

    def close : Nil
      @output.close unless closed?
    end

    def closed? : Bool
      @output.closed?
    end

    # Sends the head now. Once the handlers are done, the block is given the connection.
    def upgrade(&block : IO ->) : Nil
      check_headers
      @upgrade_handler = block
      @original_output.close
    end

    # Replaces the response with a short text, and closes it.
    def respond_with_status(status : Status, message : String? = nil) : Nil
      check_headers
      reset
      @status = status
      self.status_message = message
      self.content_type = "text/plain"
      self << status.code << ' ' << status_message << '\n'
      close
    end

    # :ditto:
    def respond_with_status(status : Int, message : String? = nil) : Nil
      respond_with_status(Status.new(status.to_i), message)
    end

    # Closes the response. In a string, whatever a URL cannot hold is escaped.
    def redirect(location : String | URI, status : Status = :found) : Nil
      self.status = status
      @headers["Location"] = location.is_a?(URI) ? location.to_s : String.build do |escaped|
        URI.encode(location, escaped) { |byte| URI.reserved?(byte) || URI.unreserved?(byte) }
      end
      close
    end

    # :nodoc:
    def wrote_headers? : Bool
      @wrote_headers
    end

    # :nodoc:
    def has_body? : Bool
      !@upgrade_handler && Client::Response.mandatory_body?(@status)
    end

    # :nodoc:
    def sends_body? : Bool
      has_body? && !@omits_body
    end

    # :nodoc:
    #
    # Gives the head, which can no longer be changed.
    def take_head : String
      @cookies.try { |cookies| cookies.each { |cookie| @headers.add("Set-Cookie", cookie.to_set_cookie_header) } }
      head = "#{@version} #{@status.code} #{status_message}\r\n#{@headers.serialize}\r\n"
      @wrote_headers = true
      head
    end

    private def check_headers : Nil
      raise IO::Error.new("Closed stream") if @original_output.closed?
      raise IO::Error.new("Headers already sent") if @wrote_headers
    end
  end
end

require "./response_output"
