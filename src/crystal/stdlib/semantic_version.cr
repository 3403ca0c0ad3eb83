# A version as in Semantic Versioning 2.0.0.
struct SemanticVersion
  include Comparable(SemanticVersion)

  # The dotted identifiers after the hyphen.
  struct Prerelease
    include Comparable(Prerelease)

    getter identifiers : Array(String | Int32)

    def self.parse(str : String) : Prerelease
      new(str.split('.', remove_empty: true).map { |part| (part.to_i? if part[0].ascii_number?) || part })
    end

    def initialize(@identifiers : Array(String | Int32) = [] of String | Int32)
    end

    # Numbers come before words, and having no identifiers comes last.
    def <=>(other : Prerelease) : Int32
      sort_key <=> other.sort_key
    end

    def to_s(io : IO) : Nil
      @identifiers.join(io, '.')
    end

    protected def sort_key : {Int32, Array({Int32, Int32, String})}
      {@identifiers.empty? ? 1 : 0, @identifiers.map { |part| part.is_a?(Int32) ? {0, part, ""} : {1, 0, part} }}
    end
  end

  private NUMBER     = "(?:0|[1-9][0-9]*)"
  private IDENTIFIER = "(?:#{NUMBER}|[0-9]*[A-Za-z-][0-9A-Za-z-]*)"
  private LABEL      = "[0-9A-Za-z-]+"

  VERSION_PATTERN = /\A(#{NUMBER})\.(#{NUMBER})\.(#{NUMBER})(?:-(#{IDENTIFIER}(?:\.#{IDENTIFIER})*))?(?:\+(#{LABEL}(?:\.#{LABEL})*))?\z/

  getter major : Int32
  getter minor : Int32
  getter patch : Int32
  getter build : String?
  getter prerelease : Prerelease

  def_equals_and_hash major, minor, patch, prerelease, build

  def self.valid?(str : String) : Bool
    VERSION_PATTERN.matches?(str)
  end

  def self.parse(str : String) : SemanticVersion
    parse?(str) || raise ArgumentError.new("Not a semantic version: #{str.inspect}")
  end

  def self.parse?(str : String) : SemanticVersion?
    VERSION_PATTERN.match(str).try { |parts| new(parts[1].to_i, parts[2].to_i, parts[3].to_i, parts[4]?, parts[5]?) }
  end

  def initialize(@major : Int32, @minor : Int32, @patch : Int32, prerelease : String | Prerelease | Nil = nil, @build : String? = nil)
    @prerelease = prerelease.is_a?(Prerelease) ? prerelease : Prerelease.parse(prerelease || "")
  end

  def copy_with(major : Int32 = @major, minor : Int32 = @minor, patch : Int32 = @patch,
                prerelease : String | Prerelease | Nil = @prerelease, build : String? = @build) : SemanticVersion
    SemanticVersion.new(major, minor, patch, prerelease, build)
  end

  def bump_major : SemanticVersion
    SemanticVersion.new(@major + 1, 0, 0)
  end

  def bump_minor : SemanticVersion
    SemanticVersion.new(@major, @minor + 1, 0)
  end

  # A prerelease becomes its release.
  def bump_patch : SemanticVersion
    SemanticVersion.new(@major, @minor, @prerelease.identifiers.empty? ? @patch + 1 : @patch)
  end

  # The build does not count.
  def <=>(other : SemanticVersion) : Int32
    {@major, @minor, @patch, @prerelease} <=> {other.major, other.minor, other.patch, other.prerelease}
  end

  def to_s(io : IO) : Nil
    io << "#{@major}.#{@minor}.#{@patch}"
    io << '-' << @prerelease unless @prerelease.identifiers.empty?
    io << '+' << @build if @build
  end
end
