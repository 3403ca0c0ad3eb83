class Regex
  # The groups of one match. Group 0 is the whole match, and a negative number counts from the last group.
  struct MatchData
    @regex : Regex
    @string : String
    @match : Zoisite::Match

    # :nodoc:
    def initialize(@regex : Regex, @string : String, @match : Zoisite::Match)
    end

    def regex : Regex
      @regex
    end

    def string : String
      @string
    end

    def group_size : Int32
      @regex.capture_count
    end

    def size : Int32
      group_size &+ 1
    end

    def begin(n : Int32 = 0) : Int32
      @string.byte_index_to_char_index(byte_begin(n)) || 0
    end

    def end(n : Int32 = 0) : Int32
      @string.byte_index_to_char_index(byte_end(n)) || 0
    end

    def byte_begin(n : Int32 = 0) : Int32
      offset = @match.start(group_at(n))
      offset < 0 ? not_matched(group_at(n)) : offset
    end

    def byte_end(n : Int32 = 0) : Int32
      offset = @match.stop(group_at(n))
      offset < 0 ? not_matched(group_at(n)) : offset
    end

    def []?(n : Int) : String?
      @match.group(group_at(n)) if n < size && n >= -size
    end

    def [](n : Int) : String
      @match.group(group_at(n)) || not_matched(n)
    end

    # Of several groups with one name, the one that matched furthest along counts.
    def []?(group_name : String) : String?
      groups = groups_named(group_name)
      @match.group(groups.size == 1 ? groups[0] : groups.reverse.max_by { |group| @match.start(group) }) unless groups.empty?
    end

    def [](group_name : String) : String
      text = self[group_name]?
      return text if text
      raise KeyError.new("Capture group '#{group_name}' #{groups_named(group_name).empty? ? "does not exist" : "was not matched"}")
    end

    def [](range : Range) : Array(String)
      self[range]? || raise IndexError.new
    end

    def []?(range : Range) : Array(String)?
      (0...size).to_a[range]?.try(&.map { |group| self[group] })
    end

    def [](start : Int, count : Int) : Array(String)
      self[start, count]? || raise IndexError.new
    end

    def []?(start : Int, count : Int) : Array(String)?
      (0...size).to_a[start, count]?.try(&.map { |group| self[group] })
    end

    def pre_match : String
      @string.byte_slice(0, byte_begin)
    end

    def post_match : String
      @string.byte_slice(byte_end)
    end

    # The groups that have no name.
    def captures : Array(String?)
      captures = [] of String?
      1.upto(group_size) { |group| captures << self[group]? unless name_of(group) }
      captures
    end

    def named_captures : Hash(String, String?)
      captures = {} of String => String?
      1.upto(group_size) { |group| name_of(group).try { |name| captures[name] = self[name]? } }
      captures
    end

    def to_a : Array(String?)
      Array(String?).new(size) { |group| self[group]? }
    end

    def to_h : Hash(Int32 | String, String?)
      captures = {} of Int32 | String => String?
      size.times do |group|
        name = name_of(group)
        captures[name || group] = name ? self[name]? : self[group]?
      end
      captures
    end

    def ==(other : Regex::MatchData) : Bool
      @regex == other.regex && @string == other.string && offsets == other.offsets
    end

    def hash(hasher)
      offsets.hash(@string.hash(@regex.hash(hasher)))
    end

    def clone : Regex::MatchData
      self
    end

    def to_s : String
      self[0]
    end

    def to_s(io : IO) : Nil
      io << self[0]
    end

    def inspect(io : IO) : Nil
      io << "Regex::MatchData(" << self[0].inspect
      1.upto(group_size) { |group| io << " " << (name_of(group) || group) << ":" << self[group]?.inspect }
      io << ")"
    end

    def pretty_print(pp : PrettyPrint) : Nil
      pp.group(1, "Regex::MatchData(", ")") do
        self[0].pretty_print(pp)
        1.upto(group_size) do |group|
          pp.breakable
          pp.text("#{name_of(group) || group}:")
          self[group]?.pretty_print(pp)
        end
      end
    end

    # :nodoc:
    # Fills in the `\1` and `\k<name>` of a replacement text.
    def expand(replacement : String) : String
      result = Zoisite::TextBuffer.new
      copied = 0
      while slash = replacement.byte_index("\\", copied)
        result.add(Zoisite::Text.between(replacement, copied, slash))
        copied = expand_escape(replacement, slash, result)
      end
      result.add(replacement.byte_slice(copied))
      result.text
    end

    # Gives the offset after the escape.
    private def expand_escape(replacement : String, slash : Int32, result : Zoisite::TextBuffer) : Int32
      char = Zoisite::Text.char_at_offset(replacement, slash + 1)
      if char.ascii_number?
        result.add(self[char - '0']? || "")
        slash + 2
      elsif char == 'k' && Zoisite::Text.char_at_offset(replacement, slash + 2) == '<'
        close = replacement.byte_index(">", slash) || raise ArgumentError.new("Missing ending '>' for '\\\\k<...'")
        name = Zoisite::Text.between(replacement, slash + 3, close)
        raise IndexError.new("Undefined group name reference: #{name.inspect}") if groups_named(name).empty?
        result.add(self[name]? || "")
        close + 1
      else
        result.add("\\")
        char == '\\' ? slash + 2 : slash + 1
      end
    end

    protected def offsets : Array({Int32, Int32})
      Array.new(size) { |group| {@match.start(group), @match.stop(group)} }
    end

    private def name_of(group : Int32) : String?
      @regex.@pattern.name_of(group)
    end

    private def groups_named(name : String) : Array(Int32)
      Array(Int32).adopt(@regex.@pattern.groups_named(name))
    end

    private def group_at(n : Int) : Int32
      raise IndexError.new("Invalid capture group index: #{n}") unless n < size && n >= -size
      n < 0 ? size + n : n.to_i32
    end

    private def not_matched(n : Int) : NoReturn
      raise IndexError.new("Capture group #{n} was not matched")
    end
  end
end
