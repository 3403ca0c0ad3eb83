# Temporary files. Nothing deletes them but the program.
class File < IO::FileDescriptor
  def self.tempname(prefix : String?, suffix : String?, *, dir : String = Dir.tempdir) : String
    join(dir, "#{"#{prefix}-" if prefix}#{Zoisite::Files.unique_name}#{suffix}")
  end

  def self.tempname(suffix : String? = nil, *, dir : String = Dir.tempdir) : String
    tempname(nil, suffix, dir: dir)
  end

  def self.tempfile(prefix : String?, suffix : String?, *, dir : String = Dir.tempdir, encoding : String? = nil,
                    invalid : Symbol? = nil) : File
    path = join(dir, "#{prefix}#{Zoisite::Files.unique_name}#{suffix}")
    descriptor = Zoisite::Files.open(path, "wx+", 0o600) || Zoisite::Files.fail("Error creating temporary file", path)
    new(descriptor: descriptor, path: path, encoding: encoding, invalid: invalid)
  end

  def self.tempfile(suffix : String? = nil, **options) : File
    tempfile(nil, suffix, **options)
  end

  # Yields the file, closes it and returns it.
  def self.tempfile(*args, **options, &) : File
    file = tempfile(*args, **options)
    begin
      yield file
    ensure
      file.close
    end
    file
  end
end
