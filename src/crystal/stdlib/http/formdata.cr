require "./request"
require "./server/response"
require "../mime/multipart"

# `multipart/form-data`, as RFC 7578 has it.
module HTTP::FormData
  class Error < Exception
  end

  record FileMetadata, filename : String? = nil, creation_time : Time? = nil, modification_time : Time? = nil, read_time : Time? = nil, size : UInt64? = nil

  # One field or file. Its body can be read only inside the block that is given it.
  struct Part
    getter name : String
    getter headers : Headers
    getter body : IO

    @metadata : FileMetadata

    delegate filename, creation_time, modification_time, read_time, size, to: @metadata

    def initialize(@headers : Headers, @body : IO)
      disposition = @headers.get?("Content-Disposition").try(&.first) || raise Error.new("Failed to parse form-data: Content-Disposition not found")
      @name, @metadata = FormData.parse_content_disposition(disposition)
    end
  end

  class Parser
    delegate has_next?, to: @multipart

    def initialize(io : IO, boundary : String)
      @multipart = MIME::Multipart::Parser.new(io, boundary)
    end

    def next(& : Part ->) : Nil
      raise Error.new("Parser has already finished parsing") unless has_next?
      @multipart.next { |headers, body| yield Part.new(headers, body) }
    end
  end

  def self.parse(io : IO, boundary : String, & : Part ->) : Nil
    parser = Parser.new(io, boundary)
    while parser.has_next?
      parser.next { |part| yield part }
    end
  end

  def self.parse(request : Request, & : Part ->) : Nil
    body = request.body || raise Error.new("Cannot extract form-data from HTTP request: body is empty")
    boundary = request.headers["Content-Type"]?.try { |type| MIME::Multipart.parse_boundary(type) }.presence
    parse(body, boundary || raise Error.new("Cannot extract form-data from HTTP request: could not find boundary in Content-Type")) { |part| yield part }
  end

  # Gives the name of the field, and what is said of its file.
  def self.parse_content_disposition(content_disposition : String) : {String, FileMetadata}
    kind, _, rest = content_disposition.scrub.partition(';')
    raise Error.new("Invalid Content-Disposition: not form-data") unless kind.strip.downcase == "form-data"
    values = rest.scan(/([^\s;=]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/).to_h do |match|
      {match[1].downcase, match[2]?.try { |quoted| HTTP.dequote_string(quoted) } || match[3].strip}
    end
    times = {"creation-date", "modification-date", "read-date"}.map { |key| values[key]?.try { |text| parse_time(text) } }
    name = values["name"]? || raise Error.new("Invalid Content-Disposition: no name field")
    {name, FileMetadata.new(values["filename"]?, *times, values["size"]?.try(&.to_u64?))}
  end

  def self.build(io : IO, boundary : String = MIME::Multipart.generate_boundary, & : Builder ->) : Nil
    builder = Builder.new(io, boundary)
    yield builder
    builder.finish
  end

  # Also sets the response's content type.
  def self.build(response : Server::Response, boundary : String = MIME::Multipart.generate_boundary, & : Builder ->) : Nil
    builder = Builder.new(response, boundary)
    response.content_type = builder.content_type
    yield builder
    builder.finish
  end

  private def self.parse_time(text : String) : Time?
    Time::Format::RFC_2822.parse(text)
  rescue Time::Format::Error | ArgumentError
    nil
  end
end

require "./formdata/builder"
