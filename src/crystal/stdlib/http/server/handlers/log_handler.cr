require "../handler"
require "../../../log"

# Logs each request with its status and the time that it took.
class HTTP::LogHandler
  include HTTP::Handler

  def initialize(@log : ::Log = ::Log.for("http.server"))
  end

  def call(context : HTTP::Server::Context) : Nil
    started = Time.instant
    begin
      call_next(context)
    ensure
      @log.info { line(context.request, context.response, started.elapsed) }
    end
  end

  private def line(request : HTTP::Request, response : HTTP::Server::Response, elapsed : Time::Span) : String
    peer = request.remote_address
    client = peer.is_a?(Socket::IPAddress) ? peer.address : peer || "-"
    time = elapsed >= 1.minute ? "#{elapsed.total_minutes.round(2)}m" : "#{elapsed.total_seconds.humanize(precision: 2, significant: false)}s"
    "#{client} - #{request.method} #{request.resource} #{request.version} - #{response.status_code} (#{time})"
  end
end
