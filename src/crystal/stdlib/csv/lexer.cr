class CSV
  struct Token
    enum Kind
      Cell
      Newline
      Eof
    end

    property kind : Kind = Kind::Cell
    property value : String = ""
  end

  # Cuts text into cells and line ends. An IO is read a line at a time.
  class Lexer
    getter token = Token.new
    getter separator : Char
    getter quote_char : Char

    @io : IO?
    @text : String = ""
    @position = 0
    @line = 1
    @line_start = 0
    @after_separator = false

    def initialize(string_or_io : String | IO, @separator : Char = DEFAULT_SEPARATOR, @quote_char : Char = DEFAULT_QUOTE_CHAR)
      string_or_io.is_a?(String) ? @text = string_or_io : @io = string_or_io
    end

    def rewind : Nil
      @io.try do |io|
        io.rewind
        @text = ""
      end
      @position, @line, @line_start, @after_separator = 0, 1, 0, false
    end

    def next_token : CSV::Token
      refill
      char = peek
      if @after_separator || !line_end?(char)
        @token.kind = :cell
        @token.value = char == @quote_char ? quoted_cell : plain_cell
        @after_separator = peek == @separator
        advance if @after_separator
      else
        skip_line_end if char
        @token.kind = char ? Token::Kind::Newline : Token::Kind::Eof
      end
      @token
    end

    private def plain_cell : String
      start = @position
      until (char = peek) == @separator || line_end?(char)
        fail("Unexpected quote") if char == @quote_char
        advance
      end
      Zoisite::Text.between(@text, start, @position)
    end

    private def quoted_cell : String
      cell = text_up_to_quote
      while peek == @quote_char
        cell += "#{@quote_char}#{text_up_to_quote}"
      end
      fail("Expecting comma, newline or end, not #{peek.inspect}") unless peek == @separator || line_end?(peek)
      cell
    end

    # From one quote to the next, stepping over both.
    private def text_up_to_quote : String
      advance
      text, start = "", @position
      until (char = peek) == @quote_char
        fail("Unclosed quote") unless char
        next advance unless line_end?(char)
        skip_line_end
        text += Zoisite::Text.between(@text, start, @position)
        refill
        start = @position
      end
      text += Zoisite::Text.between(@text, start, @position)
      advance
      text
    end

    private def line_end?(char : Char?) : Bool
      char.nil? || char == '\n' || char == '\r'
    end

    private def skip_line_end : Nil
      carriage_return = peek == '\r'
      advance
      advance if carriage_return && peek == '\n'
      @line += 1
      @line_start = @position
    end

    private def refill : Nil
      return if peek
      line = @io.try(&.gets(chomp: false))
      @text, @position, @line_start = line, 0, 0 if line
    end

    private def peek : Char?
      Zoisite::Text.char_at_offset(@text, @position) if @position < @text.bytesize
    end

    private def advance : Nil
      @position += Zoisite::Text.width_at(@text, @position)
    end

    private def fail(problem : String) : NoReturn
      raise MalformedCSVError.new(problem, @line, Zoisite::Text.between(@text, @line_start, @position).size + 1)
    end
  end
end
