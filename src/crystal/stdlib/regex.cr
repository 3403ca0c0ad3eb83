require "./regex/engine"
require "./regex/match_data"

# A regular expression in PCRE2 syntax.
class Regex
  class Error < Exception
  end

  SPECIAL_CHARACTERS = {' ', '.', '\\', '+', '*', '?', '[', '^', ']', '$', '(', ')', '{', '}', '=', '!', '<', '>', '|', ':', '-'}

  @[Flags]
  enum Options : UInt64
    IGNORE_CASE       =           0x1
    MULTILINE         =           0x6
    MULTILINE_ONLY    =           0x4
    DOTALL            =           0x2
    EXTENDED          =           0x8
    ANCHORED          =          0x10
    DOLLAR_ENDONLY    =          0x20
    FIRSTLINE         =       0x40000
    UTF_8             =         0x800
    NO_UTF8_CHECK     =        0x2000
    DUPNAMES          =       0x80000
    UCP               =   0x2000_0000
    ENDANCHORED       =   0x8000_0000
    NO_UTF_CHECK      =        0x2000
    MATCH_INVALID_UTF = 0x1_0000_0000
  end

  alias CompileOptions = Options

  @[Flags]
  enum MatchOptions
    ANCHORED
    ENDANCHORED
    NO_JIT
    NO_UTF_CHECK
  end

  @source : String
  @options : Options
  @pattern : Zoisite::Pattern

  def self.literal(pattern : String, *, i : Bool = false, m : Bool = false, x : Bool = false) : Regex
    new(pattern, Options.new((i ? 1_u64 : 0_u64) | (m ? 6 : 0) | (x ? 8 : 0)))
  end

  # What is wrong with *source*, or nil if it is a valid pattern.
  def self.error?(source : String) : String?
    new(source)
    nil
  rescue error : ArgumentError
    error.message
  end

  def self.supports_compile_options?(options : Options) : Bool
    true
  end

  def self.supports_match_options?(options : MatchOptions) : Bool
    true
  end

  def self.needs_escape?(char : Char) : Bool
    SPECIAL_CHARACTERS.includes?(char)
  end

  def self.needs_escape?(str : String) : Bool
    escape(str) != str
  end

  def self.escape(str : String) : String
    String.build do |io|
      str.each_byte do |byte|
        io << "\\" if needs_escape?(byte.unsafe_chr)
        io.write_byte(byte)
      end
    end
  end

  def self.union(patterns : Enumerable) : Regex
    new(patterns.join("|") { |pattern| pattern.is_a?(Regex) ? pattern.to_s : escape(pattern) })
  end

  def self.union(*patterns : Regex | String) : Regex
    union(patterns)
  end

  def initialize(@source : String, @options : Options = Options::None)
    @pattern = Zoisite::Pattern.new(source, options)
  end

  def source : String
    @source
  end

  def options : Options
    @options
  end

  def capture_count : Int32
    @pattern.group_count
  end

  # The names of the named groups, by group number.
  def name_table : Hash(Int32, String)
    named = (1..capture_count).compact_map { |group| @pattern.name_of(group).try { |name| {name, group} } }
    named.sort.to_h { |name, group| {group, name} }
  end

  def match(str : String, pos : Int = 0, options : MatchOptions = :none) : MatchData?
    offset = pos == 0 ? 0 : str.char_index_to_byte_index(pos)
    $~ = offset ? match_at_byte_index(str, offset, options) : nil
  end

  def match!(str : String, pos : Int = 0, *, options : MatchOptions = :none) : MatchData
    found = match(str, pos, options)
    $~ = found
    found || raise Error.new("Match not found")
  end

  def match_at_byte_index(str : String, byte_index : Int = 0, options : MatchOptions = :none) : MatchData?
    match = @pattern.match(str, byte_index.to_i32, options)
    $~ = match ? MatchData.new(self, str, match) : nil
  end

  def matches?(str : String, pos : Int = 0, options : MatchOptions = :none) : Bool
    offset = pos == 0 ? 0 : str.char_index_to_byte_index(pos)
    offset ? @pattern.matches?(str, offset, options) : false
  end

  def matches_at_byte_index?(str : String, byte_index : Int = 0, options : MatchOptions = :none) : Bool
    @pattern.matches?(str, byte_index.to_i32, options)
  end

  {% for name in %w(match match_at_byte_index matches? matches_at_byte_index?) %}
    {% start = name.includes?("byte") ? "byte_index".id : "pos".id %}

    # Takes the options of a pattern, as older programs do.
    def {{ name.id }}(str : String, {{ start }} : Int = 0, *, options : Options)
      {% unless name.ends_with?("?") %}$~ = {% end %}{{ name.id }}(str, {{ start }}, for_matching(options))
    end

    # :ditto:
    def {{ name.id }}(str : String, {{ start }} : Int, options : Options)
      {% unless name.ends_with?("?") %}$~ = {% end %}{{ name.id }}(str, {{ start }}, for_matching(options))
    end
  {% end %}

  private def for_matching(options : Options) : MatchOptions
    others = options & ~Options[ANCHORED, ENDANCHORED, NO_UTF_CHECK]
    raise ArgumentError.new("Invalid regex option #{others} for matching") unless others.none?
    MatchOptions.new((options.anchored? ? 1 : 0) | (options.endanchored? ? 2 : 0))
  end

  def ===(other : String) : Bool
    found = match(other)
    $~ = found
    !found.nil?
  end

  def =~(other : String) : Int32?
    found = match(other)
    $~ = found
    found.begin if found
  end

  def =~(other) : Nil
  end

  def +(other : Regex | String) : Regex
    Regex.union(self, other)
  end

  def ==(other : Regex) : Bool
    @source == other.source && @options == other.options
  end

  def hash(hasher)
    @options.hash(@source.hash(hasher))
  end

  def dup : Regex
    self
  end

  def clone : Regex
    self
  end

  # A group that keeps this regex's options when it is interpolated into another.
  def to_s(io : IO) : Nil
    on = literal_flags.sub('m', "ms")
    io << "(?" << on << "-" << "imsx".delete(on) << ":" << delimited_source << ")"
  end

  def inspect(io : IO) : Nil
    flags = literal_flags
    if Regex.literal("", i: flags.includes?('i'), m: flags.includes?('m'), x: flags.includes?('x')).options == @options
      io << "/" << delimited_source << "/" << flags
    else
      io << "Regex.new(" << @source.inspect << ", " << @options.inspect << ")"
    end
  end

  private def literal_flags : String
    (@options.ignore_case? ? "i" : "") + (@options.multiline? ? "m" : "") + (@options.extended? ? "x" : "")
  end

  # The source as it would stand between slashes.
  private def delimited_source : String
    escaped = false
    @source.gsub do |char|
      text = char == '/' && !escaped ? "\\/" : char.to_s
      escaped = !escaped && char == '\\'
      text
    end
  end
end
