class CSV
  # One row, whose cells are found by header, index or header pattern. A cell that the row lacks under a header is empty.
  struct Row
    # :nodoc:
    def initialize(@csv : CSV, @cells : Array(String))
    end

    def [](header : String) : String
      self[header]? || raise KeyError.new("Missing header: #{header}")
    end

    def []?(header : String) : String?
      @csv.indices[header]?.try { |index| cell(index) }
    end

    def [](column : Int) : String
      self[column]? || raise IndexError.new("Missing column index: #{column}")
    end

    def []?(column : Int) : String?
      width = {@csv.headers?.try(&.size) || 0, size}.max
      index = column < 0 ? width + column : column.to_i
      cell(index) if 0 <= index < width
    end

    def [](header_pattern : Regex, *, options : Regex::MatchOptions = :none) : String
      self[header_pattern, options: options]? || raise KeyError.new("Missing header pattern: #{header_pattern}")
    end

    def []?(header_pattern : Regex, *, options : Regex::MatchOptions = :none) : String?
      @csv.headers.index { |header| header_pattern.matches?(header, options: options) }.try { |index| cell(index) }
    end

    def values_at(*columns : String | Int)
      columns.map { |column| self[column] }
    end

    def size : Int32
      @cells.size
    end

    def to_a : Array(String)
      Array.new(size) { |index| cell(index) }
    end

    def to_h : Hash(String, String)
      @csv.headers.map_with_index { |header, index| {header, cell(index)} }.to_h
    end

    private def cell(index : Int32) : String
      text = @cells[index]? || ""
      @csv.strip? ? text.strip : text
    end
  end
end
