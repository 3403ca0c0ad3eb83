require "./handler"
require "../../log"

# Serves the requests of one connection, one after another.
class HTTP::Server::RequestProcessor
  Log = ::Log.for("http.server")

  # Past these a request is answered with 414 and 431.
  property max_request_line_size : Int32 = MAX_REQUEST_LINE_SIZE
  property max_headers_size : Int32 = MAX_HEADERS_SIZE

  @closing : Bool = false

  def initialize(&@handler : Handler::HandlerProc)
  end

  def initialize(@handler : Handler | Handler::HandlerProc)
  end

  # Each connection ends after the request that it is serving.
  def close : Nil
    @closing = true
  end

  def process(input : IO, output : IO) : Nil
    log_context = ::Log.context
    until @closing
      request = read_request(input) || break
      break Response.new(output).respond_with_status(request) if request.is_a?(Status)
      response = Response.new(output, request.version)
      completed = respond(request, response)
      ::Log.context = log_context
      break unless completed
      break response.upgrade_handler.try(&.call(output)) if response.upgrade_handler
      # What is left of a body would be taken for the next request.
      break unless request.keep_alive? && HTTP.keep_alive?(response) && request.content.try(&.finished?) != false
    end
  rescue failure : ClientError
    Log.debug(exception: failure.cause) { failure.message }
  rescue IO::Error
    # The client has gone.
  end

  private def read_request(input : IO) : Request | Status | Nil
    Request.from_io(input, max_request_line_size: @max_request_line_size, max_headers_size: @max_headers_size)
  rescue ArgumentError | Compress::Gzip::Error
    Status::BAD_REQUEST
  end

  # Gives false if the handler has failed.
  private def respond(request : Request, response : Response) : Bool
    response.headers["Connection"] = "keep-alive" if request.keep_alive?
    response.omits_body = request.ignore_body?
    @handler.call(Context.new(request, response))
    response.close
    true
  rescue failure : ClientError
    raise failure
  rescue failure
    Log.error(exception: failure) { "Unhandled exception on HTTP::Handler" }
    response.wrote_headers? ? response.close : response.tap(&.reset).respond_with_status(:internal_server_error)
    false
  end
end
