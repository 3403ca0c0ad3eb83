# What the host reports about a file, held by the runtime.
class Zoisite::FileStatus
  {% for name, type in {mode: Int32, size: Int64, uid: Int64, gid: Int64, dev: Float64, ino: Float64, mtimeMs: Float64} %}
    @[NativeCode({{ "$0.#{name.id}" }})]
    def {{ name.id.underscore }} : {{ type }}
    end
  {% end %}
end

# The host's file system. A call that fails gives nil or false, and leaves the cause in `Errno.value`.
module Zoisite::Files
  @[Native("system.openFile", context: true)]
  def self.open(path : String, mode : String, permissions : Int32) : Zoisite::Descriptor?
  end

  @[Native("system.truncateFile", context: true)]
  def self.truncate(file : Zoisite::Descriptor, size : Int64) : Bool
  end

  @[Native("system.status", context: true)]
  def self.status(path : String, follow_links : Bool) : Zoisite::FileStatus?
  end

  @[Native("system.access", context: true)]
  def self.accessible?(path : String, mode : Int32) : Bool
  end

  @[Native("system.list", context: true)]
  def self.list(path : String) : Zoisite::Storage(String)?
  end

  @[Native("system.realPath", context: true)]
  def self.real_path(path : String) : String?
  end

  @[Native("system.readLink", context: true)]
  def self.read_link(path : String) : String?
  end

  @[Native("system.makeDirectory", context: true)]
  def self.make_directory(path : String, permissions : Int32) : Bool
  end

  @[Native("system.removeDirectory", context: true)]
  def self.remove_directory(path : String) : Bool
  end

  @[Native("system.remove", context: true)]
  def self.remove(path : String) : Bool
  end

  @[Native("system.rename", context: true)]
  def self.rename(from : String, to : String) : Bool
  end

  @[Native("system.link", context: true)]
  def self.link(existing : String, path : String) : Bool
  end

  @[Native("system.symlink", context: true)]
  def self.symlink(target : String, path : String) : Bool
  end

  @[Native("system.setPermissions", context: true)]
  def self.set_permissions(path : String, permissions : Int32) : Bool
  end

  @[Native("system.setOwner", context: true)]
  def self.set_owner(path : String, uid : Int32, gid : Int32, follow_links : Bool) : Bool
  end

  @[Native("system.setTimes", context: true)]
  def self.set_times(path : String, accessed : Float64, modified : Float64) : Bool
  end

  @[Native("system.currentDirectory", context: true)]
  def self.current_directory : String
  end

  @[Native("system.changeDirectory", context: true)]
  def self.change_directory(path : String) : Bool
  end

  @[Native("system.uniqueName", context: true)]
  def self.unique_name : String
  end

  # Raises the File::Error for the last failure.
  def self.fail(action : String, path : Path | String, other : Path | String | Nil = nil) : NoReturn
    raise File::Error.from_errno(action, file: path.to_s, other: other.try(&.to_s))
  end

  # Whether the last failure was only that there is no such file.
  def self.missing? : Bool
    Errno.value.enoent? || Errno.value.enotdir? || Errno.value.enametoolong?
  end
end
