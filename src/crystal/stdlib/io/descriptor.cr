# An open stream, file, pipe end or socket with its buffers, held by the runtime.
class Zoisite::Descriptor
  @[Native("system.standardDescriptor", context: true)]
  def self.standard(number : Int32) : Zoisite::Descriptor
  end

  @[NativeCode("$0.number")]
  def number : Int32
  end

  @[NativeCode("$0.isTerminal")]
  def terminal? : Bool
  end

  @[NativeCode("$0.closed")]
  def closed? : Bool
  end

  @[NativeCode("$0.sync")]
  def sync? : Bool
  end

  @[NativeCode("$0.sync = $1")]
  def sync=(sync : Bool) : Bool
  end

  @[NativeCode("$0.flushOnNewline")]
  def flush_on_newline? : Bool
  end

  @[NativeCode("$0.flushOnNewline = $1")]
  def flush_on_newline=(flush : Bool) : Bool
  end

  @[NativeCode("$0.write($1)")]
  def write(bytes : String) : Nil
  end

  @[NativeCode("$0.flush()")]
  def flush : Nil
  end

  @[NativeCode("$0.persist()")]
  def persist : Nil
  end

  @[NativeCode("$0.close()")]
  def close : Nil
  end

  # Answers as this one would after `close`, and leaves it open.
  @[NativeCode("Object.assign(Object.create($0), { closed: true })")]
  def closed_copy : Zoisite::Descriptor
  end

  @[NativeCode("$0.isReadable()")]
  def readable? : Bool
  end

  @[NativeCode("$0.stoppedShort")]
  def stopped_short? : Bool
  end

  @[NativeCode("$0.readTimeout")]
  def read_timeout : Float64?
  end

  @[NativeCode("$0.readTimeout = $1")]
  def read_timeout=(seconds : Float64?) : Nil
  end

  @[NativeCode("$0.writeTimeout")]
  def write_timeout : Float64?
  end

  @[NativeCode("$0.writeTimeout = $1")]
  def write_timeout=(seconds : Float64?) : Nil
  end

  @@input_waiter : Proc(Zoisite::Descriptor, Nil)?

  def self.input_waiter : Proc(Zoisite::Descriptor, Nil)?
    @@input_waiter
  end

  # From now on, other fibers run while standard input is waited for.
  def self.let_fibers_run : Nil
    @@input_waiter ||= ->(descriptor : Zoisite::Descriptor) { Zoisite::WaitingIO.await_input(descriptor) }
  end

  @[NativeCode("$0.read($1, $2, $3)")]
  def read(storage : Zoisite::Storage(UInt8), offset : Int32, size : Int32) : Int32
  end

  @[NativeCode("$0.readByte()")]
  def read_byte : UInt8?
  end

  @[NativeCode("$0.peek()")]
  def peek : String
  end

  @[NativeCode("$0.readThrough($1, $2)")]
  def read_through(delimiter : Char, limit : Int32) : String?
  end

  @[NativeCode("$0.readAll()")]
  def read_all : String
  end

  # Only files can do this.
  @[NativeCode("$0.readAt($1, $2)")]
  def read_at(offset : Int64, size : Int32) : String
  end

  @[NativeCode("$0.position()")]
  def position : Int64
  end

  @[NativeCode("$0.seek(Number($1), $2)")]
  def seek(offset : Int64, whence : IO::Seek) : Nil
  end

  # Gives the mode that held before.
  @[NativeCode("$0.setTerminalMode($1)")]
  def set_terminal_mode(mode : String) : String
  end

  @[NativeCode("$0.status()")]
  def status : Zoisite::FileStatus
  end
end
