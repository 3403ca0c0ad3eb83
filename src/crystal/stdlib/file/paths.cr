# The File methods that take a path and open nothing.
class File < IO::FileDescriptor
  def self.info?(path : Path | String, follow_symlinks : Bool = true) : Info?
    status = Zoisite::Files.status(path.to_s, follow_symlinks)
    return Info.new(status) if status
    Zoisite::Files.fail("Unable to get file info", path) unless Zoisite::Files.missing?
  end

  def self.info(path : Path | String, follow_symlinks : Bool = true) : Info
    info?(path, follow_symlinks) || Zoisite::Files.fail("Unable to get file info", path)
  end

  def self.exists?(path : Path | String) : Bool
    Zoisite::Files.accessible?(path.to_s, 0)
  end

  def self.file?(path : Path | String) : Bool
    info?(path).try(&.file?) || false
  end

  def self.directory?(path : Path | String) : Bool
    info?(path).try(&.directory?) || false
  end

  def self.symlink?(path : Path | String) : Bool
    info?(path, follow_symlinks: false).try(&.symlink?) || false
  end

  def self.same?(path1 : Path | String, path2 : Path | String, follow_symlinks : Bool = false) : Bool
    info(path1, follow_symlinks).same_file?(info(path2, follow_symlinks))
  end

  def self.size(filename : Path | String) : Int64
    info(filename).size
  end

  def self.empty?(path : Path | String) : Bool
    size(path) == 0
  end

  def self.readable?(path : Path | String) : Bool
    Info.readable?(path)
  end

  def self.writable?(path : Path | String) : Bool
    Info.writable?(path)
  end

  def self.executable?(path : Path | String) : Bool
    Info.executable?(path)
  end

  def self.dirname(path : Path | String) : String
    Path.new(path).dirname
  end

  def self.basename(path : Path | String, suffix : String? = nil) : String
    Path.new(path).basename(suffix.try(&.check_no_null_byte))
  end

  def self.extname(filename : Path | String) : String
    Path.new(filename).extension
  end

  def self.join(*parts : Path | String) : String
    join(parts)
  end

  def self.join(parts : Enumerable) : String
    Path.new(parts).to_s
  end

  def self.expand_path(path : Path | String, dir : Path | String | Nil = nil, *, home : Path | String | Bool = false) : String
    Path.new(path).expand(dir || Dir.current, home: home).to_s
  end

  def self.realpath(path : Path | String) : String
    Zoisite::Files.real_path(path.to_s) || Zoisite::Files.fail("Error resolving real path", path)
  end

  def self.real_path(path : Path | String) : String
    realpath(path)
  end

  def self.readlink(path : Path | String) : String
    readlink?(path) || Zoisite::Files.fail("Cannot read link", path)
  end

  def self.readlink?(path : Path | String) : String?
    target = Zoisite::Files.read_link(path.to_s)
    Zoisite::Files.fail("Cannot read link", path) unless target || Zoisite::Files.missing? || Errno.value.einval?
    target
  end

  def self.link(old_path : Path | String, new_path : Path | String) : Nil
    Zoisite::Files.link(old_path.to_s, new_path.to_s) || Zoisite::Files.fail("Error creating link", old_path, new_path)
  end

  def self.symlink(old_path : Path | String, new_path : Path | String) : Nil
    Zoisite::Files.symlink(old_path.to_s, new_path.to_s) || Zoisite::Files.fail("Error creating symlink", old_path, new_path)
  end

  def self.rename(old_filename : Path | String, new_filename : Path | String) : Nil
    Zoisite::Files.rename(old_filename.to_s, new_filename.to_s) || Zoisite::Files.fail("Error renaming file", old_filename, new_filename)
  end

  def self.delete(path : Path | String) : Nil
    delete?(path) || Zoisite::Files.fail("Error deleting file", path)
  end

  # False if there was no such file.
  def self.delete?(path : Path | String) : Bool
    deleted = Zoisite::Files.remove(path.to_s)
    Zoisite::Files.fail("Error deleting file", path) unless deleted || Errno.value.enoent?
    deleted
  end

  def self.chmod(path : Path | String, permissions : Int | Permissions) : Nil
    Zoisite::Files.set_permissions(path.to_s, permissions.to_i32) || Zoisite::Files.fail("Error changing permissions", path)
  end

  def self.chown(path : Path | String, uid : Int = -1, gid : Int = -1, follow_symlinks : Bool = false) : Nil
    Zoisite::Files.set_owner(path.to_s, uid.to_i32, gid.to_i32, follow_symlinks) || Zoisite::Files.fail("Error changing owner", path)
  end

  def self.utime(atime : Time, mtime : Time, filename : Path | String) : Nil
    Zoisite::Files.set_times(filename.to_s, atime.to_unix_f, mtime.to_unix_f) || Zoisite::Files.fail("Error setting time on file", filename)
  end

  def self.touch(filename : Path | String, time : Time = Time.utc) : Nil
    new(filename, "a").close unless exists?(filename)
    utime(time, time, filename)
  end
end
