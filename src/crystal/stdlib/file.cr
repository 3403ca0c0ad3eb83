require "./file/system_calls"
require "./file/info"
require "./file/error"
require "./file/paths"
require "./file/match"
require "./file/tempfile"

# An open file, and reading and writing whole files. The operations on paths are in file/paths.cr.
class File < IO::FileDescriptor
  SEPARATOR                  = '/'
  SEPARATOR_STRING           = "/"
  NULL                       = "/dev/null"
  DEFAULT_CREATE_PERMISSIONS = File::Permissions.new(0o644_i16)

  def self.new(filename : Path | String, mode : String = "r", perm : Int | Permissions = 0o644, encoding : String? = nil,
               invalid : Symbol? = nil, blocking : Bool? = nil) : self
    access = mode.delete('b')
    raise "Invalid file open mode: '#{mode}'" unless access.rchop('+').in?("r", "w", "a")
    descriptor = Zoisite::Files.open(filename.to_s, access, perm.to_i32)
    Zoisite::Files.fail("Error opening file with mode '#{mode}'", filename) unless descriptor
    new(descriptor: descriptor, path: filename.to_s, encoding: encoding, invalid: invalid)
  end

  # Takes the arguments of `new`.
  def self.open(filename : Path | String, *args, **options) : self
    new(filename, *args, **options)
  end

  def self.open(filename : Path | String, *args, **options, &)
    file = new(filename, *args, **options)
    begin
      yield file
    ensure
      file.close
    end
  end

  def self.read(filename : Path | String, encoding : String? = nil, invalid : Symbol? = nil, blocking : Bool? = nil) : String
    open(filename, encoding: encoding, invalid: invalid, &.gets_to_end)
  end

  def self.each_line(filename : Path | String, encoding : String? = nil, invalid : Symbol? = nil, chomp : Bool = true, &)
    open(filename, encoding: encoding, invalid: invalid) do |file|
      file.each_line(chomp: chomp) { |line| yield line }
    end
  end

  def self.read_lines(filename : Path | String, encoding : String? = nil, invalid : Symbol? = nil, chomp : Bool = true) : Array(String)
    read(filename, encoding, invalid).lines(chomp)
  end

  # *content* may be Bytes or an IO to copy; anything else is written with `to_s`.
  def self.write(filename : Path | String, content, perm : Int | Permissions = 0o644, encoding : String? = nil,
                 invalid : Symbol? = nil, mode : String = "w", blocking : Bool? = nil) : Nil
    open(filename, mode, perm, encoding, invalid) do |file|
      case content
      when Bytes then file.write(content)
      when IO    then IO.copy(content, file)
      else            file << content
      end
    end
  end

  def self.copy(src : Path | String, dst : Path | String) : Nil
    raise File::Error.new("Cannot copy a file onto itself: '#{dst}'", file: dst) if exists?(dst) && same?(src, dst, true)
    open(src) do |source|
      permissions = source.info.permissions
      open(dst, "w", permissions) do |target|
        target.chmod(permissions) unless target.info.permissions == permissions || !target.info.file?
        IO.copy(source, target)
      end
    end
  end

  def self.same_content?(path1 : Path | String, path2 : Path | String) : Bool
    open(path1) { |first| open(path2) { |second| IO.same_content?(first, second) } }
  end

  @path : String

  # :nodoc:
  def initialize(*, descriptor : Zoisite::Descriptor, @path : String, encoding : String?, invalid : Symbol?)
    super(descriptor: descriptor)
    set_encoding(encoding || "UTF-8", invalid) if encoding || invalid
  end

  def path : String
    @path
  end

  def size : Int64
    info.size
  end

  def truncate(size : Int = 0) : Nil
    Zoisite::Files.truncate(@descriptor, size.to_i64) || Zoisite::Files.fail("Error truncating file", @path)
  end

  # Yields an IO over a part of the file, without moving the position.
  def read_at(offset : Int, bytesize : Int, & : IO ->)
    raise ArgumentError.new("Offset out of bounds") unless offset >= 0 && offset <= size
    raise ArgumentError.new("Negative bytesize") if bytesize < 0
    raise ArgumentError.new("Bytesize out of bounds") if offset + bytesize > size
    part = IO::Memory.new(@descriptor.read_at(offset.to_i64, bytesize.to_i32))
    begin
      yield part
    ensure
      part.close
    end
  end

  def chown(uid : Int = -1, gid : Int = -1) : Nil
    File.chown(@path, uid, gid, follow_symlinks: true)
  end

  def chmod(permissions : Int | Permissions) : Nil
    File.chmod(@path, permissions)
  end

  def utime(atime : Time, mtime : Time) : Nil
    flush
    File.utime(atime, mtime, @path)
  end

  def touch(time : Time = Time.utc) : Nil
    utime(time, time)
  end

  def rename(new_filename : Path | String) : Nil
    File.rename(@path, new_filename)
    @path = new_filename.to_s
  end

  def delete : Nil
    File.delete(@path)
  end

  {% for name in %w(flock_shared flock_exclusive) %}
    def {{name.id}}(blocking : Bool = true) : Nil
      raise NotImplementedError.new({{ "File#" + name + ": Node cannot lock files" }})
    end

    def {{name.id}}(blocking : Bool = true, &)
      {{name.id}}(blocking)
      yield
    end
  {% end %}

  def flock_unlock : Nil
    raise NotImplementedError.new("File#flock_unlock: Node cannot lock files")
  end

  def inspect(io : IO) : Nil
    io << "#<File:" << @path << (closed? ? " (closed)>" : ">")
  end

  # A file never makes a fiber wait.
  private def await_input : Nil
  end
end
