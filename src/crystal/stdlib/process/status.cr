# Why a process ended, in terms that hold on every system.
enum Process::ExitReason
  Normal
  Aborted
  Interrupted
  Breakpoint
  AccessViolation
  BadMemoryAccess
  BadInstruction
  FloatException
  Signal
  Unknown
  TerminalDisconnected
  SessionEnded

  def abnormal? : Bool
    !normal?
  end

  def description : String
    what = case self
           when .normal?                          then "exited normally"
           when .interrupted?                     then "was interrupted"
           when .breakpoint?                      then "hit a breakpoint and no debugger was attached"
           when .access_violation?, .bad_memory_access? then "terminated because of an invalid memory access"
           when .bad_instruction?                 then "terminated because of an invalid instruction"
           when .float_exception?                 then "terminated because of a floating-point system exception"
           when .signal?                          then "terminated because of an unhandled signal"
           when .unknown?                         then "terminated abnormally, the cause is unknown"
           else                                        "terminated abnormally"
           end
    "Process #{what}"
  end
end

# How a process ended, as wait(2) tells it: the signal in the low seven bits, or else the exit code in the second byte.
class Process::Status
  def_equals_and_hash @exit_status

  # :nodoc:
  def initialize(@exit_status : Int32)
  end

  def system_exit_status : UInt32
    @exit_status.to_u32!
  end

  def exit_status : Int32
    @exit_status
  end

  def exit_signal? : Signal?
    number = @exit_status & 0x7f
    Signal.new(number) unless number == 0
  end

  def exit_signal : Signal
    Signal.new(@exit_status & 0x7f)
  end

  def exit_code? : Int32?
    (@exit_status >> 8) & 0xff if normal_exit?
  end

  def exit_code : Int32
    exit_code? || raise RuntimeError.new("Abnormal exit has no exit code")
  end

  def normal_exit? : Bool
    exit_signal?.nil?
  end

  def abnormal_exit? : Bool
    !normal_exit?
  end

  def signal_exit? : Bool
    !normal_exit?
  end

  def success? : Bool
    exit_code? == 0
  end

  def exit_reason : ExitReason
    case signal = exit_signal?
    when nil                                      then ExitReason::Normal
    when Signal::ABRT, Signal::KILL, Signal::QUIT then ExitReason::Aborted
    when Signal::HUP                              then ExitReason::TerminalDisconnected
    when Signal::TERM                             then ExitReason::SessionEnded
    when Signal::INT                              then ExitReason::Interrupted
    when Signal::TRAP                             then ExitReason::Breakpoint
    when Signal::SEGV                             then ExitReason::AccessViolation
    when Signal::BUS                              then ExitReason::BadMemoryAccess
    when Signal::ILL                              then ExitReason::BadInstruction
    when Signal::FPE                              then ExitReason::FloatException
    else                                               signal.value == 0x7f ? ExitReason::Unknown : ExitReason::Signal
    end
  end

  def description : String
    exit_reason.signal? ? "Process received and didn't handle signal #{exit_signal}" : exit_reason.description
  end

  def to_s(io : IO) : Nil
    signal = exit_signal?
    io << (signal ? (Signal.valid?(signal) ? signal.to_s : signal.inspect) : exit_code)
  end

  def inspect(io : IO) : Nil
    io << "Process::Status[" << (exit_signal? || exit_code).inspect << ']'
  end
end
