class File < IO::FileDescriptor
  class BadPatternError < Exception
  end

  # Which hidden files a wildcard of `Dir.glob` may match.
  @[::Flags]
  enum MatchOptions
    DotFiles
    NativeHidden
    OSHidden

    def self.glob_default : MatchOptions
      NativeHidden | OSHidden
    end
  end

  # Whether *path* fits a shell pattern with `*`, `**`, `?`, `[a-z]` and `{a,b}`.
  def self.match?(pattern : String, path : Path | String) : Bool
    text = path.is_a?(Path) ? path.to_posix(mappings: false).to_s : path
    Zoisite::Wildcards.alternatives(pattern).any? { |each| Zoisite::Wildcards.new(each).matches?(text, path.to_s) }
  end
end

# A shell pattern without braces. Matching follows every way at once, so no pattern takes exponential time.
class Zoisite::Wildcards
  DEEPEST_BRACES = 10

  # The patterns that the braces in *pattern* stand for.
  def self.alternatives(pattern : String) : Array(String)
    marks = [] of Int32
    depth = 0
    pattern.scrub.scan(/\\.|\[\^?\]?(?:\\.|[^\]\\])*+\]|[{},]/m) do |token|
      depth += 1 if token[0] == "{"
      raise File::BadPatternError.new("Brace nesting too deep: must not exceed #{DEEPEST_BRACES} levels") if depth > DEEPEST_BRACES
      marks << token.begin if depth == 1 && token[0].in?("{", ",", "}")
      next unless token[0] == "}" && depth > 0 && (depth -= 1) == 0
      branches = marks.each_cons(2).map { |(from, to)| pattern[from + 1...to] }.to_a
      return branches.flat_map { |branch| alternatives(pattern[0, marks.first] + branch + pattern[marks.last + 1..]) }
    end
    [pattern]
  end

  @pattern : Array(Char)

  def initialize(pattern : String)
    @pattern = pattern.chars
  end

  # *written* is the path with its own separators, which an escaped backslash matches too.
  def matches?(path : String, written : String = path) : Bool
    text = path.chars
    original = written.size == text.size ? written.chars : text
    # The numbers of characters that the pattern so far can have matched, ascending.
    ends = [0]
    at = 0
    while at < @pattern.size && !ends.empty?
      if globstar?(at)
        last = at + 2 == @pattern.size
        ends = (ends.first..text.size).select { |stop| last || ends.includes?(stop) || text[stop - 1] == '/' }
        at += 3
      elsif @pattern[at] == '*'
        ends = ends.flat_map { |from| (from..(text.index('/', from) || text.size)).to_a }.uniq!
        at += 1
      else
        stop = item_end(at)
        seen = @pattern[at, 2] == ['\\', '\\'] ? original : text
        ends = ends.select { |from| from < text.size && accepts?(at, stop, seen[from]) }.map(&.succ)
        at = stop
      end
    end
    ends.includes?(text.size)
  end

  # Two stars cross folders only if they are a whole segment.
  private def globstar?(at : Int32) : Bool
    @pattern[at, 2] == ['*', '*'] && (at == 0 || @pattern[at - 1] == '/') && (@pattern[at + 2]? || '/') == '/'
  end

  # Where the character, escape or set that starts at *at* ends.
  private def item_end(at : Int32) : Int32
    return char_end(at) unless @pattern[at] == '['
    stop = members_start(at)
    loop do
      raise File::BadPatternError.new("unterminated character set") if stop >= @pattern.size
      stop = char_end(stop)
      return stop + 1 if @pattern[stop]? == ']'
    end
  end

  private def char_end(at : Int32) : Int32
    return at + 1 unless @pattern[at] == '\\'
    at + 1 < @pattern.size ? at + 2 : raise File::BadPatternError.new("Empty escape character")
  end

  private def char_at(at : Int32) : Char
    return @pattern[at] unless @pattern[at] == '\\'
    case escaped = @pattern[at + 1]
    when 'b' then '\b'
    when 'n' then '\n'
    when 'r' then '\r'
    when 't' then '\t'
    else          escaped
    end
  end

  private def members_start(at : Int32) : Int32
    @pattern[at + 1]? == '^' ? at + 2 : at + 1
  end

  private def accepts?(at : Int32, stop : Int32, char : Char) : Bool
    case @pattern[at]
    when '?' then char != '/'
    when '[' then member?(members_start(at), stop - 1, char) == (members_start(at) == at + 1)
    else          char == char_at(at)
    end
  end

  private def member?(at : Int32, stop : Int32, char : Char) : Bool
    while at < stop
      low = high = char_at(at)
      at = char_end(at)
      high, at = char_at(at + 1), char_end(at + 1) if @pattern[at] == '-' && at + 1 < stop
      return true if char >= low && char <= high
    end
    false
  end
end
