require "../handler"

# Compresses the body with gzip or deflate, if the client accepts one of them.
class HTTP::CompressHandler
  include HTTP::Handler

  def call(context : HTTP::Server::Context) : Nil
    coding = {"gzip", "deflate"}.find { |name| context.request.headers.includes_word?("Accept-Encoding", name) }
    context.response.output = Compressing.new(context.response, coding) if coding
    call_next(context)
  end

  # Decides at the first write, when the handler has set its fields. So a response without a body is left alone.
  private class Compressing < IO
    @output : IO
    @decided : Bool = false

    delegate flush, close, closed?, to: @output

    def initialize(@response : HTTP::Server::Response, @coding : String)
      @output = @response.output
    end

    def read(slice : Bytes) : NoReturn
      raise "Can't read from HTTP::Server::Response"
    end

    def write(slice : Bytes) : Nil
      decide unless @decided
      @output.write(slice)
    end

    private def decide : Nil
      @decided = true
      headers = @response.headers
      return if @response.wrote_headers? || headers.has_key?("Content-Encoding") || headers.has_key?("Content-Range")
      headers["Content-Encoding"] = @coding
      headers.delete("Content-Length")
      @output = @coding == "gzip" ? Compress::Gzip::Writer.new(@output, sync_close: true) : Compress::Deflate::Writer.new(@output, sync_close: true)
    end
  end
end
