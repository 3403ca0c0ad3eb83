require "../handler"
require "../../web_socket"

# Takes each request for a WebSocket, and runs the socket after the block has set its callbacks.
class HTTP::WebSocketHandler
  include HTTP::Handler

  def initialize(&@proc : WebSocket, Server::Context ->)
  end

  def call(context : HTTP::Server::Context) : Nil
    request, response = context.request, context.response
    return call_next(context) unless websocket_upgrade_request?(request)
    unless request.headers["Sec-WebSocket-Version"]? == WebSocket::Protocol::VERSION
      response.status = :upgrade_required
      response.headers["Sec-WebSocket-Version"] = WebSocket::Protocol::VERSION
      return
    end
    key = request.headers["Sec-WebSocket-Key"]? || return response.respond_with_status(:bad_request)
    response.status = :switching_protocols
    response.headers.merge!({"Upgrade" => "websocket", "Connection" => "Upgrade", "Sec-WebSocket-Accept" => WebSocket::Protocol.key_challenge(key)})
    response.upgrade do |io|
      socket = WebSocket.new(io, sync_close: false)
      @proc.call(socket, context)
      socket.run
    end
  end

  private def websocket_upgrade_request?(request : HTTP::Request) : Bool
    request.headers["Upgrade"]?.try(&.downcase) == "websocket" && request.headers.includes_word?("Connection", "Upgrade")
  end
end
