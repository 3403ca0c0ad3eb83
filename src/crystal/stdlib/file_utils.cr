# File operations named after the shell's. Each takes one path or several.
module FileUtils
  extend self

  def cd(path : Path | String) : Nil
    Dir.cd(path)
  end

  def cd(path : Path | String, &)
    Dir.cd(path) { yield }
  end

  def pwd : String
    Dir.current
  end

  def cmp(filename1 : Path | String, filename2 : Path | String) : Bool
    File.same_content?(filename1, filename2)
  end

  def touch(path : Path | String, time : Time = Time.utc) : Nil
    File.touch(path, time)
  end

  def touch(paths : Enumerable, time : Time = Time.utc) : Nil
    paths.each { |path| touch(path, time) }
  end

  def cp(src_path : Path | String, dest : Path | String) : Nil
    File.copy(src_path, destination_for(src_path, dest))
  end

  def cp(srcs : Enumerable, dest : Path | String) : Nil
    check_folder(dest)
    srcs.each { |source| cp(source, dest) }
  end

  def cp_r(src_path : Path | String, dest_path : Path | String) : Nil
    copy_tree(src_path.to_s, destination_for(src_path, dest_path))
  end

  def mv(src_path : Path | String, dest_path : Path | String) : Nil
    return if Zoisite::Files.rename(src_path.to_s, dest_path.to_s)
    Zoisite::Files.fail("Error renaming file", src_path, dest_path) unless Errno.value.exdev?
    copy_tree(src_path.to_s, dest_path.to_s)
    rm_r(src_path)
  end

  # Sources that do not exist are passed over.
  def mv(srcs : Enumerable, dest : Path | String) : Nil
    check_folder(dest)
    srcs.each { |source| mv(source, destination_for(source, dest)) if File.info?(source, follow_symlinks: false) }
  end

  def ln(src_path : Path | String, dest_path : Path | String) : Nil
    File.link(src_path, destination_for(src_path, dest_path))
  end

  def ln_s(src_path : Path | String, dest_path : Path | String) : Nil
    File.symlink(src_path, destination_for(src_path, dest_path))
  end

  def ln_sf(src_path : Path | String, dest_path : Path | String) : Nil
    link = destination_for(src_path, dest_path)
    File.info?(link, follow_symlinks: false).try(&.directory?) ? Dir.delete(link) : File.delete?(link)
    File.symlink(src_path, link)
  end

  {% for name in %w[ln ln_s ln_sf] %}
    def {{ name.id }}(src_paths : Enumerable, dest_dir : Path | String) : Nil
      check_folder(dest_dir)
      src_paths.each { |source| {{ name.id }}(source, dest_dir) }
    end
  {% end %}

  def mkdir(path : Path | String, mode : Int32 = 0o777) : Nil
    Dir.mkdir(path, mode)
  end

  def mkdir(paths : Enumerable, mode : Int32 = 0o777) : Nil
    paths.each { |path| mkdir(path, mode) }
  end

  def mkdir_p(path : Path | String, mode : Int32 = 0o777) : Nil
    Dir.mkdir_p(path, mode)
  end

  def mkdir_p(paths : Enumerable, mode : Int32 = 0o777) : Nil
    paths.each { |path| mkdir_p(path, mode) }
  end

  def rm(path : Path | String) : Nil
    File.delete(path)
  end

  # Links are removed, never followed.
  def rm_r(path : Path | String) : Nil
    return File.delete(path) if File.symlink?(path) || !Dir.exists?(path)
    Dir.each_child(path) { |name| rm_r(File.join(path, name)) }
    Dir.delete(path)
  end

  def rm_rf(path : Path | String) : Nil
    rm_r(path)
  rescue File::Error
  end

  def rmdir(path : Path | String) : Nil
    Dir.delete(path)
  end

  {% for name in %w[rm rm_r rm_rf rmdir] %}
    def {{ name.id }}(paths : Enumerable) : Nil
      paths.each { |path| {{ name.id }}(path) }
    end
  {% end %}

  # As in the shell, a destination that is a folder receives the source under its own name.
  private def destination_for(source : Path | String, destination : Path | String) : String
    Dir.exists?(destination) ? File.join(destination, File.basename(source)) : destination.to_s
  end

  private def copy_tree(source : String, destination : String) : Nil
    return File.copy(source, destination) unless Dir.exists?(source)
    names = Dir.children(source)
    Dir.mkdir(destination) unless Dir.exists?(destination)
    names.each { |name| copy_tree(File.join(source, name), File.join(destination, name)) }
  end

  private def check_folder(path : Path | String) : Nil
    raise ArgumentError.new("No such directory : #{path}") unless Dir.exists?(path)
  end
end
