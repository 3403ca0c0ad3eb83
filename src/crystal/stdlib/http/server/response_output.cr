require "../../openssl"

# :nodoc:
#
# Holds back the start of a body. One that fits is sent with its length, in the same write as the head; a longer one goes in chunks.
class HTTP::Server::Response::Output < IO
  property! response : Response
  property? sync : Bool = false
  getter? closed : Bool = false

  @unsent : String = ""
  @chunked : Bool = false

  def initialize(@io : IO)
  end

  def reset : Nil
    @unsent, @chunked, @closed = "", false, false
  end

  def read(slice : Bytes) : NoReturn
    raise "Can't read from HTTP::Server::Response"
  end

  def write(slice : Bytes) : Nil
    write_utf8_text(String.new(slice))
  end

  def write_utf8_text(text : String | Char) : Nil
    check_open
    send(last: false) if @unsent.bytesize + text.bytesize > DEFAULT_BUFFER_SIZE && !@unsent.empty?
    @unsent += text
    send(last: false) if @unsent.bytesize >= DEFAULT_BUFFER_SIZE
    flush if @sync
  end

  def flush : Nil
    return if @closed
    send(last: false)
    flush_connection
  end

  def close : Nil
    return if @closed
    send(last: true)
    @closed = true
    flush_connection
  end

  private def send(last : Bool) : Nil
    bytes = response.wrote_headers? ? "" : head(last)
    if response.sends_body?
      bytes += @chunked ? Message.chunk(@unsent) : @unsent unless @unsent.empty?
      bytes += Message.chunk("") if last && @chunked
    end
    @unsent = ""
    reporting("writing") { @io.write_utf8_text(bytes) } unless bytes.empty?
  end

  private def head(has_whole_body : Bool) : String
    headers = response.headers
    if response.has_body? && !headers.has_key?("Content-Length") && !headers.has_key?("Transfer-Encoding")
      if has_whole_body
        headers["Content-Length"] = @unsent.bytesize.to_s
      elsif response.version == "HTTP/1.1"
        headers["Transfer-Encoding"] = "chunked"
      else
        # Only the end of the connection can mark the end of this body.
        headers.delete("Connection")
      end
    end
    @chunked = Message.chunked?(headers)
    response.take_head
  end

  private def flush_connection : Nil
    reporting("flushing") { @io.flush }
  end

  private def reporting(action : String, &) : Nil
    yield
  rescue failure : IO::Error | OpenSSL::SSL::Error
    @closed = true
    raise ClientError.new("Error while #{action} data to the client", failure)
  end
end
