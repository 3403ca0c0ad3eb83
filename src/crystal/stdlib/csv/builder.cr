class CSV
  # Writes rows to an IO.
  class Builder
    # Which cells are quoted: none, those that need it, or all.
    enum Quoting
      NONE
      RFC
      ALL
    end

    # A row being written.
    struct Row
      # :nodoc:
      def initialize(@builder : Builder)
      end

      def <<(value) : Nil
        @builder.cell(value.to_s)
      end

      def concat(values : Enumerable) : Nil
        values.each { |value| self << value }
      end

      def concat(*values) : Nil
        concat(values)
      end

      def skip_cell : Nil
        self << nil
      end
    end

    @row_started = false

    def initialize(@io : IO, @separator : Char = DEFAULT_SEPARATOR, @quote_char : Char = DEFAULT_QUOTE_CHAR, @quoting : Quoting = :rfc)
    end

    def row(&) : Nil
      yield Row.new(self)
      @io << '\n'
      @row_started = false
    end

    def row(values : Enumerable) : Nil
      row(&.concat(values))
    end

    def row(*values) : Nil
      row(values)
    end

    # :nodoc:
    def cell(text : String) : Nil
      @io << @separator if @row_started
      @row_started = true
      return @io << text unless @quoting.all? || (@quoting.rfc? && needs_quotes?(text))
      @io << @quote_char << text.gsub(@quote_char, "#{@quote_char}#{@quote_char}") << @quote_char
    end

    private def needs_quotes?(text : String) : Bool
      text.includes?(@separator) || text.includes?(@quote_char) || text.includes?('\n') || text.includes?('\r')
    end
  end
end
