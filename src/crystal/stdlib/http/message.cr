require "./common"
require "./content"
require "./cookie"
require "./headers"
require "./status"
require "../compress/deflate"
require "../compress/gzip"
require "../mime/media_type"

module HTTP
  MAX_REQUEST_LINE_SIZE =  8192
  MAX_HEADERS_SIZE      = 16384
  SUPPORTED_VERSIONS    = {"HTTP/1.0", "HTTP/1.1"}

  # Whether the connection stays open after a request or a response.
  def self.keep_alive?(message : _) : Bool
    connection = message.headers["Connection"]?
    return message.version == "HTTP/1.1" unless connection
    return true if connection == "keep-alive"
    return false if message.headers.includes_word?("Connection", "close")
    message.version == "HTTP/1.1" || message.headers.includes_word?("Connection", "keep-alive")
  end

  # Raises `ArgumentError` if the field is no number, or is given twice with different values.
  def self.content_length(headers : Headers) : UInt64?
    values = headers.get?("Content-Length") || return
    raise ArgumentError.new("Multiple Content-Length headers received did not match: #{values}") unless values.all?(values.first)
    (values.first.to_u64? if values.first[0]?.try(&.ascii_number?)) || raise ArgumentError.new("Invalid Content-Length: #{values.first.inspect}")
  end

  # :nodoc:
  #
  # What reading and writing a request has in common with a response.
  module Message
    # Adds fields up to the empty line. Gives the status for what went wrong, or nil. Yields if the input ends first.
    def self.read_fields(io : IO, headers : Headers, room : Int32, &) : Status?
      loop do
        line = io.gets('\n', room + 2) || ""
        return if line == "\r\n" || line == "\n"
        return Status::REQUEST_HEADER_FIELDS_TOO_LARGE if (room -= line.bytesize) < 0
        yield unless line.ends_with?('\n')
        return Status::BAD_REQUEST unless add_field(headers, line.chomp)
      end
    end

    def self.add_field(headers : Headers, line : String) : Bool
      colon = line.byte_index(':'.ord) || return false
      name, value = line.byte_slice(0, colon), line.byte_slice(colon + 1)
      return false unless HTTP.token?(name) && HTTP.field_value?(value)
      headers.add(name, value.ascii_only? ? value.strip : value.strip(" \t"))
      true
    end

    # Nil if the fields do not say where the body ends.
    def self.delimited_content(io : IO, headers : Headers, max_headers_size : Int32, must_be_whole : Bool) : Content?
      return ChunkedContent.new(io, max_headers_size: max_headers_size) if chunked?(headers)
      HTTP.content_length(headers).try { |length| FixedLengthContent.new(io, length, must_be_whole) }
    end

    def self.chunked?(headers : Headers) : Bool
      headers["Transfer-Encoding"]?.try(&.downcase) == "chunked"
    end

    # Undoes the compression that the fields name, and takes on their charset.
    def self.decoded(content : IO, headers : Headers, decompress : Bool) : IO
      body = (decompressed(content, headers) if decompress) || content
      charset = media_type(headers).try(&.["charset"]?) if headers["Content-Type"]?.try(&.includes?('='))
      begin
        body.set_encoding(charset, invalid: :skip) if charset && charset.downcase != "utf-8"
      rescue ArgumentError
        # The bytes of a charset that is not known are left as they are.
      end
      body
    end

    def self.media_type(headers : Headers) : MIME::MediaType?
      headers["Content-Type"]?.presence.try { |text| MIME::MediaType.parse?(text) }
    end

    # Writes the start line, the fields and the body. Without a known length, the body goes in chunks.
    def self.write(io : IO, start_line : String, headers : Headers, body : String | IO | Nil, version : String) : Nil
      raise ArgumentError.new("Invalid character in #{start_line.inspect}") unless HTTP.field_value?(start_line)
      length = HTTP.content_length(headers)
      body = body.gets_to_end if body.is_a?(IO) && !length && version != "HTTP/1.1"
      headers = headers.dup if body
      headers["Content-Length"] = body.bytesize.to_s if body.is_a?(String) && !chunked?(headers)
      headers["Transfer-Encoding"] = "chunked" if body.is_a?(IO) && !length
      io << start_line << "\r\n" << headers.serialize << "\r\n"
      return unless body
      return write_chunks(io, body.is_a?(String) ? IO::Memory.new(body) : body) if chunked?(headers)
      return io.write(body.to_slice) if body.is_a?(String)
      copied = IO.copy(body, io)
      raise ArgumentError.new("Content-Length header is #{length} but body had #{copied} bytes") unless copied == length
    end

    def self.chunk(bytes : String) : String
      "#{bytes.bytesize.to_s(16)}\r\n#{bytes}\r\n"
    end

    private def self.write_chunks(io : IO, body : IO) : Nil
      buffer = Bytes.new(IO::DEFAULT_BUFFER_SIZE)
      loop do
        size = body.read(buffer)
        io.write(chunk(String.new(buffer[0, size])).to_slice)
        break if size == 0
      end
    end

    private def self.decompressed(content : IO, headers : Headers) : IO?
      coding = headers["Content-Encoding"]?
      return unless coding.in?("gzip", "deflate") && headers["Content-Length"]? != "0"
      headers.delete("Content-Encoding")
      headers.delete("Content-Length")
      coding == "gzip" ? Compress::Gzip::Reader.new(content, sync_close: true) : Compress::Deflate::Reader.new(content, sync_close: true)
    end
  end
end
