class CSV
  # Reads rows one at a time.
  class Parser
    private class Rows
      include Iterator(Array(String))

      def initialize(@parser : Parser)
      end

      def next
        @parser.next_row || stop
      end
    end

    @lexer : Lexer

    def initialize(string_or_io : String | IO, separator : Char = DEFAULT_SEPARATOR, quote_char : Char = DEFAULT_QUOTE_CHAR)
      @lexer = Lexer.new(string_or_io, separator, quote_char)
    end

    def parse : Array(Array(String))
      rows = [] of Array(String)
      each_row { |row| rows << row }
      rows
    end

    def each_row(&) : Nil
      while row = next_row
        yield row
      end
    end

    def each_row : Iterator(Array(String))
      Rows.new(self)
    end

    # Appends the next row's cells to *array*.
    def next_row(array : Array(String) = [] of String) : Array(String)?
      token = @lexer.next_token
      return if token.kind.eof?
      while token.kind.cell?
        array << token.value
        token = @lexer.next_token
      end
      array
    end

    def rewind : Nil
      @lexer.rewind
    end
  end
end
