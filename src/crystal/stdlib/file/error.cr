class File::Error < IO::Error
  getter file : String
  # The second path of a rename or a link.
  getter other : String?

  def initialize(message : String?, *, file : String | Path, @other : String? = nil)
    @file = file.to_s
    super(message, target: file)
  end

  protected def self.build_message(message : String?, *, file : String | Path, other : String? = nil) : String
    paths = "'#{file.to_s.inspect_unquoted}'"
    paths += " -> '#{other.inspect_unquoted}'" if other
    "#{message}: #{paths}"
  end

  protected def self.new_from_os_error(message : String, os_error : Errno?, **options)
    case os_error
    when Errno::ENOENT, Errno::ENAMETOOLONG then File::NotFoundError.new(message, **options)
    when Errno::EEXIST                      then File::AlreadyExistsError.new(message, **options)
    when Errno::EACCES                      then File::AccessDeniedError.new(message, **options)
    when Errno::ENOEXEC                     then File::BadExecutableError.new(message, **options)
    else                                         File::Error.new(message, **options)
    end
  end
end

class File::NotFoundError < File::Error
end

class File::AlreadyExistsError < File::Error
end

class File::AccessDeniedError < File::Error
end

class File::BadExecutableError < File::Error
end
