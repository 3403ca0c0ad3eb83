require "./media_type"
require "../http/headers"

# Bodies in several parts, each with headers of its own (RFC 2046).
module MIME::Multipart
  class Error < Exception
  end

  # Yields the headers and the body of each part.
  def self.parse(io : IO, boundary : String, & : HTTP::Headers, IO ->) : Nil
    parser = Parser.new(io, boundary)
    while parser.has_next?
      parser.next { |headers, body| yield headers, body }
    end
  end

  # Takes an `HTTP::Request` or an `HTTP::Client::Response`. Gives nil if it has no multipart body.
  def self.parse(message : _, & : HTTP::Headers, IO ->) : Nil
    boundary = message.headers["Content-Type"]?.try { |type| parse_boundary(type) } || return
    body = (message.responds_to?(:body_io?) ? message.body_io? : nil) || message.body || return
    parse(body.is_a?(String) ? IO::Memory.new(body) : body, boundary) { |headers, part| yield headers, part }
  end

  def self.parse_boundary(content_type : String) : String?
    type = MediaType.parse?(content_type)
    type["boundary"]?.presence if type && type.type == "multipart"
  end

  def self.build(io : IO, boundary : String = Multipart.generate_boundary, & : Builder ->) : Nil
    Builder.new(io, boundary).tap { |builder| yield builder }.finish
  end

  def self.build(boundary : String = Multipart.generate_boundary, & : Builder ->) : String
    String.build { |io| build(io, boundary) { |builder| yield builder } }
  end

  def self.generate_boundary : String
    "#{"-" * 26}#{Random::Secure.urlsafe_base64(18)}"
  end

  class Parser
    getter? has_next : Bool = true
    @started = false
    @failed = false

    def initialize(@io : IO, @boundary : String)
    end

    # Yields the next part's headers and body. The body can be read only inside the block.
    def next(& : HTTP::Headers, IO ->) : Nil
      raise Error.new("Multipart parser is in an errored state") if @failed
      raise Error.new("Multipart parser already finished parsing") unless @has_next
      @has_next, @failed = false, true
      skip_preamble unless @started
      part = IO::Delimited.new(@io, "\r\n--#{@boundary}")
      yield read_headers(part), part
      part.skip_to_end
      part.close
      @has_next, @failed = another_part?, false
    end

    private def skip_preamble : Nil
      @started = true
      IO::Delimited.new(@io, "--#{@boundary}").skip_to_end
      fail("no parts") unless another_part?
    end

    private def read_headers(part : IO) : HTTP::Headers
      headers = HTTP::Headers.new
      while line = part.gets.presence
        name, _, value = line.partition(':')
        headers.add(name, value.strip)
      end
      headers
    end

    # Reads the rest of a boundary's line.
    private def another_part? : Bool
      line = IO::Sized.new(@io, 2).gets_to_end
      fail("EOF reading delimiter") if line.empty?
      return false if line == "--"
      line += @io.gets('\n') || "" unless line.ends_with?('\n')
      fail("padding contained non-whitespace character") unless line.blank?
      line.ends_with?('\n') || fail("EOF reading delimiter padding")
    end

    private def fail(problem : String) : NoReturn
      raise Error.new("Failed to parse multipart message: #{problem}")
    end
  end

  # Writes a preamble, parts and an epilogue, in that order. Each takes its content as an argument or writes it in a block.
  class Builder
    private enum Stage
      Preamble
      Parts
      Epilogue
      Finished
    end

    private alias Content = String | Bytes | IO

    getter boundary : String
    @stage = Stage::Preamble
    @blank = true

    def initialize(@io : IO, @boundary : String = Multipart.generate_boundary)
    end

    def content_type(subtype : String = "mixed") : String
      MediaType.new("multipart/#{subtype}", {"boundary" => @boundary}).to_s
    end

    def preamble(& : IO ->) : Nil
      raise Error.new("Cannot generate preamble: body already started") unless @stage.preamble?
      @blank = false
      yield @io
    end

    def preamble(content : Content) : Nil
      preamble { write(content) }
    end

    def body_part(headers : HTTP::Headers, & : IO ->) : Nil
      start_part(headers)
      yield @io << "\r\n\r\n"
    end

    def body_part(headers : HTTP::Headers, content : Content) : Nil
      body_part(headers) { write(content) }
    end

    def body_part(headers : HTTP::Headers) : Nil
      start_part(headers)
    end

    def epilogue(& : IO ->) : Nil
      @io << "\r\n" if end_parts("generate epilogue")
      yield @io
    end

    def epilogue(content : Content) : Nil
      epilogue { write(content) }
    end

    def finish : Nil
      end_parts("finish multipart")
      @stage = Stage::Finished
      @io.flush
    end

    private def start_part(headers : HTTP::Headers) : Nil
      raise Error.new("Cannot generate body part: #{@stage.finished? ? "already finished" : "after epilogue"}") if @stage > Stage::Parts
      @io << ("\r\n" unless @blank) << "--#{@boundary}\r\n#{headers.serialize}".chomp
      @stage, @blank = Stage::Parts, false
    end

    # Gives false if they had ended already.
    private def end_parts(action : String) : Bool
      raise Error.new("Cannot #{action}: no body parts") if @stage.preamble?
      raise Error.new("Cannot #{action}: already finished") if @stage.finished?
      return false if @stage.epilogue?
      @io << "\r\n--#{@boundary}--"
      @stage = Stage::Epilogue
      true
    end

    private def write(content : Content) : Nil
      content.is_a?(IO) ? IO.copy(content, @io) : @io.write(content.to_slice)
    end
  end
end
