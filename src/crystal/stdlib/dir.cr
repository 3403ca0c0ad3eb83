require "./dir/glob"

# A folder's entries, and the operations on folders.
class Dir
  include Enumerable(String)
  include Iterable(String)

  def self.open(path : Path | String) : Dir
    new(path)
  end

  def self.open(path : Path | String, & : Dir ->)
    dir = new(path)
    begin
      yield dir
    ensure
      dir.close
    end
  end

  # As `$PWD` spells it, if that leads here.
  def self.current : String
    real = Zoisite::Files.current_directory
    spelled = ENV["PWD"]?
    return real unless spelled && spelled != real && spelled.starts_with?('/')
    File.realpath(spelled) == real ? spelled : real
  rescue File::Error
    Zoisite::Files.current_directory
  end

  def self.cd(path : Path | String) : String
    Process::INITIAL_PWD # is set when first read
    Zoisite::Files.change_directory(path.to_s) || Zoisite::Files.fail("Error while changing directory", path)
    path.to_s
  end

  def self.cd(path : Path | String, &)
    original = current
    cd(path)
    begin
      yield
    ensure
      cd(original)
    end
  end

  def self.tempdir : String
    (ENV["TMPDIR"]?.presence || "/tmp").rchop('/')
  end

  def self.each(dirname : Path | String, & : String ->)
    entries(dirname).each { |entry| yield entry }
  end

  def self.entries(dirname : Path | String) : Array(String)
    [".", ".."] + children(dirname)
  end

  def self.each_child(dirname : Path | String, & : String ->)
    children(dirname).each { |entry| yield entry }
  end

  def self.children(dirname : Path | String) : Array(String)
    Array(String).adopt(Zoisite::Files.list(dirname.to_s) || Zoisite::Files.fail("Error opening directory", dirname))
  end

  def self.exists?(path : Path | String) : Bool
    File.directory?(path)
  end

  def self.empty?(path : Path | String) : Bool
    children(path).empty?
  end

  def self.mkdir(path : Path | String, mode : Int32 = 0o777) : Nil
    Zoisite::Files.make_directory(path.to_s, mode) || Zoisite::Files.fail("Unable to create directory", path)
  end

  def self.mkdir_p(path : Path | String, mode : Int32 = 0o777) : Nil
    return if exists?(path)
    parent = File.dirname(path)
    mkdir_p(parent, mode) unless parent == path.to_s
    mkdir(path, mode) unless exists?(path)
  end

  def self.delete(path : Path | String) : Nil
    delete?(path) || Zoisite::Files.fail("Unable to remove directory", path)
  end

  # False if there was no such folder.
  def self.delete?(path : Path | String) : Bool
    deleted = Zoisite::Files.remove_directory(path.to_s)
    Zoisite::Files.fail("Unable to remove directory", path) unless deleted || Errno.value.enoent?
    deleted
  end

  getter path : String
  @unread : Array(String)

  def initialize(path : Path | String)
    @path = path.to_s
    @unread = Dir.entries(path)
  end

  # The next entry, or nil after the last.
  def read : String?
    @unread.shift?
  end

  def each(& : String ->) : Nil
    while entry = read
      yield entry
    end
  end

  def each
    Zoisite::ReadIterator(String).new { read }
  end

  def each_child(& : String ->) : Nil
    each { |entry| yield entry unless entry.in?(".", "..") }
  end

  def each_child
    each.reject(&.in?(".", ".."))
  end

  def entries : Array(String)
    to_a
  end

  def children : Array(String)
    entries - [".", ".."]
  end

  def rewind : self
    @unread = Dir.entries(@path)
    self
  end

  def info : File::Info
    File.info(@path)
  end

  def close : Nil
    @unread.clear
  end

  def to_s(io : IO) : Nil
    io << "#<Dir:" << @path << ">"
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.text(to_s)
  end
end
