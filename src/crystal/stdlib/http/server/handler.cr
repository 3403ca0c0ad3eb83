require "./context"

# One step of a server's chain. It answers the request, or passes it on with `call_next`.
module HTTP::Handler
  alias HandlerProc = HTTP::Server::Context ->

  property next : Handler | HandlerProc | Nil

  abstract def call(context : HTTP::Server::Context)

  # Answers 404 at the end of the chain.
  def call_next(context : HTTP::Server::Context) : Nil
    following = @next
    following ? following.call(context) : context.response.respond_with_status(:not_found)
  end
end

require "../server"
