require "../handler"
require "../../../log"

# Logs what a later handler raises, and answers 500. With *verbose*, the answer has the backtrace.
class HTTP::ErrorHandler
  include HTTP::Handler

  def initialize(@verbose : Bool = false, @log : ::Log = ::Log.for("http.server"))
  end

  def call(context : HTTP::Server::Context) : Nil
    call_next(context)
  rescue failure : HTTP::Server::ClientError
    @log.debug(exception: failure.cause) { failure.message }
  rescue failure
    @log.error(exception: failure) { "Unhandled exception" }
    answer(context.response, failure) unless context.response.closed? || context.response.wrote_headers?
  end

  private def answer(response : HTTP::Server::Response, failure : Exception) : Nil
    return response.respond_with_status(:internal_server_error) unless @verbose
    response.reset
    response.status = :internal_server_error
    response.content_type = "text/plain"
    response << "ERROR: " << failure.inspect_with_backtrace
  end
end
