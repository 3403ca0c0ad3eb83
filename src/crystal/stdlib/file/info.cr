class File < IO::FileDescriptor
  @[::Flags]
  enum Flags : UInt8
    SetUser
    SetGroup
    Sticky
  end

  enum Type : UInt8
    File
    Directory
    Symlink
    Socket
    Pipe
    CharacterDevice
    BlockDevice
    Unknown

    def device? : Bool
      character_device? || block_device?
    end
  end

  @[::Flags]
  enum Permissions : Int16
    OtherExecute =   1
    OtherWrite   =   2
    OtherRead    =   4
    OtherAll     =   7
    GroupExecute =   8
    GroupWrite   =  16
    GroupRead    =  32
    GroupAll     =  56
    OwnerExecute =  64
    OwnerWrite   = 128
    OwnerRead    = 256
    OwnerAll     = 448

    def self.new(int : Int) : Permissions
      new(int.to_i16)
    end

    def to_s : String
      letters = "rwxrwxrwx".chars.map_with_index { |letter, index| value.bit(8 - index) == 1 ? letter : '-' }
      "#{letters.join} (0o#{value.to_s(8).rjust(3, '0')})"
    end

    def to_s(io : IO) : Nil
      io << to_s
    end
  end

  # What the file system knew about a file when it was asked.
  struct Info
    def self.readable?(path : Path | String) : Bool
      Zoisite::Files.accessible?(path.to_s, 4)
    end

    def self.writable?(path : Path | String) : Bool
      Zoisite::Files.accessible?(path.to_s, 2)
    end

    def self.executable?(path : Path | String) : Bool
      Zoisite::Files.accessible?(path.to_s, 1)
    end

    # :nodoc:
    def initialize(@status : Zoisite::FileStatus)
    end

    def size : Int64
      @status.size
    end

    def permissions : Permissions
      Permissions.new((@status.mode & 0o777).to_i16)
    end

    def type : Type
      case @status.mode & 0o170000
      when 0o100000 then Type::File
      when 0o040000 then Type::Directory
      when 0o120000 then Type::Symlink
      when 0o140000 then Type::Socket
      when 0o010000 then Type::Pipe
      when 0o020000 then Type::CharacterDevice
      when 0o060000 then Type::BlockDevice
      else               Type::Unknown
      end
    end

    def flags : File::Flags
      mode = @status.mode
      File::Flags.new((mode.bit(11) | mode.bit(10) << 1 | mode.bit(9) << 2).to_u8)
    end

    def modification_time : Time
      Time::UNIX_EPOCH + Time::Span.new(nanoseconds: (@status.mtime_ms * 1000).round.to_i64 * 1000)
    end

    def owner_id : String
      @status.uid.to_s
    end

    def group_id : String
      @status.gid.to_s
    end

    def same_file?(other : File::Info) : Bool
      @status.dev == other.@status.dev && @status.ino == other.@status.ino
    end

    def file? : Bool
      type.file?
    end

    def directory? : Bool
      type.directory?
    end

    def symlink? : Bool
      type.symlink?
    end

    def ==(other : File::Info) : Bool
      same_file?(other) && size == other.size && @status.mode == other.@status.mode && @status.mtime_ms == other.@status.mtime_ms
    end

    def hash(hasher)
      @status.ino.hash(hasher)
    end

    def inspect(io : IO) : Nil
      io << "File::Info(" << type << ", " << size << " bytes, " << permissions << ")"
    end
  end
end
