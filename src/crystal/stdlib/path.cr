require "./path/anchors"

# A POSIX or Windows path. Every method but `expand` and `home` works on the text alone.
struct Path
  include Comparable(Path)

  class Error < Exception
  end

  enum Kind : UInt8
    POSIX
    WINDOWS

    # Programs see a POSIX system wherever they run.
    def self.native : Kind
      POSIX
    end
  end

  SEPARATORS = {'/'}

  # The characters that Windows forbids in a name, and their stand-ins from the private use area.
  private FORBIDDEN = "\"*:<>?\\| "
  private STAND_INS = "\uF022\uF02A\uF03A\uF03C\uF03E\uF03F\uF05C\uF07C\uF020"

  def self.new(name : String | Path, *parts : String | Path) : Path
    posix(name, *parts)
  end

  def self.new(name : String | Path = "") : Path
    posix(name)
  end

  def self.new(parts : Enumerable) : Path
    posix(parts)
  end

  def self.[](name : String | Path, *parts) : Path
    posix(name).join(parts)
  end

  def self.[](parts : Enumerable) : Path
    posix(parts)
  end

  def self.posix(name : String | Path = "") : Path
    name.is_a?(Path) ? name.to_posix : new(text: name, kind: Kind::POSIX)
  end

  def self.posix(name : String | Path, *parts : String | Path) : Path
    posix(name).join(parts)
  end

  def self.posix(parts : Enumerable) : Path
    posix("").join(parts)
  end

  def self.windows(name : String | Path = "") : Path
    name.is_a?(Path) ? name.to_windows : new(text: name, kind: Kind::WINDOWS)
  end

  def self.windows(name : String | Path, *parts : String | Path) : Path
    windows(name).join(parts)
  end

  def self.windows(parts : Enumerable) : Path
    windows("").join(parts)
  end

  def self.home : Path
    new(ENV["HOME"]?.presence || raise Error.new("Could not get the home directory: HOME is not set"))
  end

  # :nodoc:
  def initialize(*, text @name : String, @kind : Kind)
    @name.check_no_null_byte
  end

  def windows? : Bool
    @kind.windows?
  end

  def posix? : Bool
    @kind.posix?
  end

  def native? : Bool
    posix?
  end

  def ends_with_separator? : Bool
    !@name.empty? && separator?(@name[-1])
  end

  def dirname : String
    directory = trim_separators(trim_separators(after_anchor).rstrip { |char| !separator?(char) })
    whole = anchor_text + directory
    whole.empty? ? "." : whole
  end

  def parent : Path
    named(dirname)
  end

  # From the topmost down.
  def parents : Array(Path)
    parents = [] of Path
    path = self
    until path.segments.empty? || (path.anchor_text.empty? && path.segments == ["."])
      path = path.parent
      parents << (path.segments.empty? ? named(parts.first) : path)
    end
    parents.reverse!
  end

  def each_parent(& : Path ->) : Nil
    parents.each { |parent| yield parent }
  end

  def basename(suffix : String? = nil) : String
    last = segments.last? || return (drive ? @name : @name[0, 1])
    suffix && suffix != last ? last.rchop(suffix) : last
  end

  def extension : String
    last = segments.last? || ""
    dot = last.rindex('.')
    dot && dot > 0 && dot < last.size - 1 ? last[dot..] : ""
  end

  def stem : String
    basename(extension)
  end

  def parts : Array(String)
    leading = anchor_text + after_anchor[0, after_anchor.size - after_anchor.lstrip { |char| separator?(char) }.size]
    leading.empty? ? segments : segments.unshift(leading)
  end

  def each_part(& : String ->) : Nil
    parts.each { |part| yield part }
  end

  def each_part
    parts.each
  end

  def normalize(*, remove_final_separator : Bool = true) : Path
    drive, root = drive_and_root
    kept = [] of String
    segments.each do |segment|
      next if segment == "."
      if segment != ".." || (!root && (kept.last? || "..") == "..")
        kept << segment
      else
        kept.pop?
      end
    end
    kept << "" if !kept.empty? && ends_with_separator? && (!remove_final_separator || device?)
    text = (drive || "").tr("/", "\\") + (root ? separator : "") + kept.join(separator)
    named(text.empty? ? "." : text)
  end

  def join(part) : Path
    text = part.is_a?(Path) ? part.to_kind(@kind).to_s : part.to_s
    return named(text.empty? ? separator : text) if @name.empty?
    leading = !text.empty? && separator?(text[0])
    return named(@name + separator + text) unless leading || ends_with_separator?
    named(@name + (leading && ends_with_separator? ? text.lchop : text))
  end

  def join(*parts) : Path
    join(parts)
  end

  def join(parts : Enumerable) : Path
    path = self
    parts.each { |part| path = path.join(part) }
    path
  end

  def /(part : Path | String) : Path
    join(part)
  end

  def sibling(name : Path | String) : Path
    parent.join(name)
  end

  # Makes the path absolute against *base*. A leading `~` is replaced only if *home* is given.
  def expand(base : Path | String = Dir.current, *, home : Path | String | Bool = false, expand_base : Bool = true) : Path
    path = home ? with_home(home) : self
    return path.normalize(remove_final_separator: false) if path.absolute?
    start = (base.is_a?(Path) ? base : Path.new(base)).to_kind(@kind, mappings: base.is_a?(Path))
    start = start.expand(home: home, expand_base: false) if expand_base
    path.resolved_against(start).normalize(remove_final_separator: false)
  end

  def relative_to?(base : Path | String) : Path?
    origin = (base.is_a?(Path) ? base.to_kind(@kind) : named(base)).normalize
    target = normalize
    return unless named(origin.anchor_text) == named(target.anchor_text)
    up, down = origin.segments - ["."], target.segments - ["."]
    while !up.empty? && !down.empty? && named(up.first) == named(down.first)
      up.shift
      down.shift
    end
    named((up.map { ".." } + down).join(separator)).normalize unless up.includes?("..")
  end

  def relative_to(base : Path | String) : Path
    relative_to?(base) || self
  end

  def to_native : Path
    to_posix
  end

  def to_posix(*, mappings : Bool = true) : Path
    return self if posix?
    text = @name.tr("\\", "/")
    Path.posix(mappings ? text.tr(STAND_INS, FORBIDDEN) : text)
  end

  def to_windows(*, mappings : Bool = true) : Path
    windows? ? self : Path.windows(mappings ? @name.tr(FORBIDDEN, STAND_INS) : @name)
  end

  def to_kind(kind : Kind, *, mappings : Bool = true) : Path
    kind.posix? ? to_posix(mappings: mappings) : to_windows(mappings: mappings)
  end

  # Needs `require "uri"`.
  def to_uri
    raise Error.new("Cannot create a URI from relative path") unless absolute?
    URI.new(scheme: "file", path: @name)
  end

  def <=>(other : Path) : Int32
    order = @name.compare(other.to_s, case_insensitive: windows? || other.windows?)
    order == 0 ? @kind <=> other.@kind : order
  end

  def ==(other : Path) : Bool
    (self <=> other) == 0
  end

  def hash(hasher)
    @kind.hash((windows? ? @name.downcase : @name).hash(hasher))
  end

  def to_s : String
    @name
  end

  def to_s(io : IO) : Nil
    io << @name
  end

  def inspect(io : IO) : Nil
    io << (native? ? "Path[" : "Path.windows(") << @name.inspect << (native? ? "]" : ")")
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.text(inspect)
  end

  # The names after the anchor.
  protected def segments : Array(String)
    (windows? ? after_anchor.tr("\\", "/") : after_anchor).split('/', remove_empty: true)
  end

  # On Windows a path that is not absolute may still have a drive or a root of its own.
  protected def resolved_against(base : Path) : Path
    return base if @name.empty?
    drive, root = drive_and_root
    base_drive, base_root = base.drive_and_root
    return named((base_drive || "") + @name) if root
    start = drive ? named(drive + (base_root || "") + base.after_anchor) : base
    start.drive == start && start.to_s.ends_with?(':') ? named(start.to_s + after_anchor) : start.join(after_anchor)
  end

  private def with_home(home : Path | String | Bool) : Path
    return self unless @name == "~" || (@name.starts_with?('~') && separator?(@name[1]))
    folder = home.is_a?(String) ? named(home) : (home.is_a?(Path) ? home : Path.home).to_kind(@kind)
    @name == "~" ? folder.normalize : folder.join(@name[2..])
  end

  private def named(name : String) : Path
    Path.new(text: name, kind: @kind)
  end

  private def separator : String
    windows? ? "\\" : "/"
  end

  private def separator?(char : Char) : Bool
    char == '/' || (char == '\\' && windows?)
  end

  private def trim_separators(text : String) : String
    text.rstrip { |char| separator?(char) }
  end
end
