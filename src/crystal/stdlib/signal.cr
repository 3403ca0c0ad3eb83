# The signals of a process, numbered as on Linux.
enum Signal : Int32
  {% for name, number in {
    HUP: 1, INT: 2, QUIT: 3, ILL: 4, TRAP: 5, ABRT: 6, IOT: 6, BUS: 7, FPE: 8, KILL: 9, USR1: 10, SEGV: 11, USR2: 12, PIPE: 13,
    ALRM: 14, TERM: 15, STKFLT: 16, CHLD: 17, CONT: 18, STOP: 19, TSTP: 20, TTIN: 21, TTOU: 22, URG: 23, XCPU: 24, XFSZ: 25,
    VTALRM: 26, WINCH: 28, IO: 29, PWR: 30, SYS: 31,
  } %}
    {{name}} = {{number}}
  {% end %}

  # The handler replaces the one before it. Handlers run one at a time, in a fiber of their own.
  def trap(&handler : Signal ->) : Nil
    Zoisite::Traps.set(self, handler)
  end

  def trap_handler? : Proc(Signal, Nil)?
    Zoisite::Traps.handler(self)
  end

  def reset : Nil
    Zoisite::Traps.reset(self)
  end

  def ignore : Nil
    Zoisite::Traps.ignore(self)
  end
end

module Zoisite::Traps
  @@handlers = {} of Signal => Proc(Signal, Nil)
  @@inbox : Zoisite::Inbox(String)?
  @@listener : Fiber?

  def self.handler(signal : Signal) : Proc(Signal, Nil)?
    @@handlers[signal]?
  end

  def self.set(signal : Signal, handler : Proc(Signal, Nil)) : Nil
    inbox = @@inbox ||= new_inbox
    refuse(signal) unless trap(signal.to_s, inbox)
    @@handlers[signal] = handler
    @@listener ||= spawn(name: "signals") { run_handlers(inbox) }
  end

  def self.reset(signal : Signal) : Nil
    trap(signal.to_s, nil)
    forget(signal)
  end

  def self.ignore(signal : Signal) : Nil
    refuse(signal) unless ignore_signal(signal.to_s)
    forget(signal)
  end

  # With no trap left the listener ends, since its waiting would hide a deadlock.
  private def self.forget(signal : Signal) : Nil
    @@handlers.delete(signal)
    return unless @@handlers.empty?
    @@inbox.try { |inbox| close(inbox) }
    @@inbox = @@listener = nil
  end

  private def self.run_handlers(inbox : Zoisite::Inbox(String)) : Nil
    while name = inbox.take { |failure| raise failure }
      signal = Signal.parse(name)
      begin
        handler(signal).try(&.call(signal))
      rescue error
        STDERR << "Unhandled exception in the handler of " << signal << ": " << error.inspect_with_backtrace
        Process.exit(1)
      end
    end
  end

  private def self.refuse(signal : Signal) : NoReturn
    raise RuntimeError.from_errno("Cannot trap #{signal}")
  end

  @[Native("system.signalInbox")]
  private def self.new_inbox : Zoisite::Inbox(String)
  end

  @[NativeCode("$0.close()")]
  private def self.close(inbox : Zoisite::Inbox(String)) : Nil
  end

  @[Native("system.trap", context: true)]
  private def self.trap(name : String, inbox : Zoisite::Inbox(String)?) : Bool
  end

  @[Native("system.ignoreSignal", context: true)]
  private def self.ignore_signal(name : String) : Bool
  end
end
