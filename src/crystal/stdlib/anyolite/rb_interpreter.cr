module Anyolite
  # A Ruby VM. A program may open any number, and they share nothing.
  class RbInterpreter
    # An `RbRef` of this interpreter, which sends calls its way.
    @anchor : RbRef?

    # Opens an interpreter for the length of the block. It takes the options of `new`.
    def self.create(**options, &)
      rb = new(**options)
      begin
        yield rb
      ensure
        rb.close
      end
    end

    # With *sandbox*, scripts have no files, environment or input but the folders in *allow_read* and *allow_write*
    # and the variables in *allow_env*. Any of those three implies it. *time_limit* is a `Time::Span`, and applies
    # to each outermost call into Ruby. *load_paths* are added to `$LOAD_PATH`. *ruby* is a version, such as "4.0".
    # *stdout* and *stderr* take what its scripts print, in place of the program's own streams.
    def initialize(*, sandbox : Bool? = nil, time_limit = nil, memory_limit_mb : Int? = nil,
                   allow_read : Array(String)? = nil, allow_write : Array(String)? = nil,
                   allow_env : Array(String)? = nil, load_paths : Array(String) = [] of String, ruby : String? = nil,
                   stdout : IO? = nil, stderr : IO? = nil)
      has_grants = !(allow_read || allow_write || allow_env).nil?
      raise ArgumentError.new("allow_read, allow_write and allow_env mean nothing with sandbox: false") if has_grants && sandbox == false
      milliseconds = RbInterpreter.milliseconds(time_limit)
      raise ArgumentError.new("time_limit must be positive") if milliseconds && milliseconds <= 0
      raise ArgumentError.new("memory_limit_mb must be positive") if memory_limit_mb && memory_limit_mb <= 0
      output, errors = RbInterpreter.writer_to(stdout), RbInterpreter.writer_to(stderr)
      @anchor = open({sandbox || has_grants, milliseconds, memory_limit_mb, ruby, output, errors, allow_read, allow_write, allow_env, load_paths})
    end

    # :nodoc:
    def initialize(*, @anchor : RbRef)
    end

    # :nodoc:
    def self.of(view : Zoisite::Opaque) : RbInterpreter
      opened_as(view) || new(anchor: anchor_of(view))
    end

    # :nodoc:
    def self.current : RbInterpreter
      RbInterpreter.of(current_view)
    end

    # :nodoc:
    @[Native("anyolite.hasInterpreter", context: true)]
    def self.any_open? : Bool
    end

    # :nodoc:
    def self.writer_to(io : Nil) : Nil
    end

    # :nodoc:
    def self.writer_to(io : IO) : Proc(Bytes, Nil)
      ->(bytes : Bytes) { io.write(bytes); nil }
    end

    # :nodoc:
    def self.milliseconds(limit : Nil) : Int64?
      nil
    end

    # :nodoc:
    def self.milliseconds(limit : Time::Span) : Int64?
      limit.total_milliseconds.ceil.to_i64
    end

    # :nodoc:
    def self.milliseconds(limit : Number) : Int64?
      {% raise "time_limit must be a Time::Span, such as 2.seconds" %}
    end

    # :nodoc:
    def anchor : RbRef
      @anchor.not_nil!
    end

    # Runs Ruby's `at_exit` blocks and the `rb_finalize` hooks, and frees the VM. Closing again does nothing.
    def close : Nil
      RbInterpreter.finish(anchor)
    end

    # Sends the block's calls that name no interpreter, such as `Anyolite.eval` and `Anyolite.set_gv`, to this one.
    def as_current(&)
      choice = RbInterpreter.choose(anchor)
      begin
        yield
      ensure
        RbInterpreter.unchoose(choice)
      end
    end

    # Whether it was closed, or went past a limit.
    def closed? : Bool
      Crossing(Bool).ask("is_closed", {anchor})
    end

    # How many calls into this interpreter are in progress.
    def depth : UInt32
      Crossing(UInt32).ask("depth", {anchor})
    end

    # Runs a script. It is read with the host's rights, so a sandbox needs no grant for it.
    def load_script_from_file(filename : String | Path) : Nil
      Crossing(Nil).perform("load", {anchor, filename.to_s})
    end

    # Runs Ruby code and gives its value. Local variables do not last from one call to the next. *file* is its name in
    # backtraces and `__FILE__`, and where `require_relative` starts. Without *clear_error*, an error that
    # `-D anyolite_legacy` has printed stays for `RbCore.get_last_rb_error`.
    def execute_script_line(str : String, clear_error : Bool = true, *, file : String | Path | Nil = nil) : RbRef
      value = Crossing(RbRef).perform("eval", {anchor, str, file.try(&.to_s)})
      {% if flag?(:anyolite_legacy) %} RbCore.clear_last_rb_error(self) if clear_error {% end %}
      value
    end

    # Runs what `Preloader` has made of a script.
    def execute_bytecode(bytecode : Array(UInt8)) : RbRef
      execute_bytecode(bytecode, "(bytecode)")
    end

    # :nodoc:
    def execute_bytecode(bytecode : Array(UInt8), filename : String) : RbRef
      Crossing(RbRef).perform("eval", {anchor, Preloader.script_in(bytecode, filename), filename})
    end

    # Runs a file that `Preloader` has written.
    def load_bytecode_from_file(filename : String) : RbRef
      execute_bytecode(File.read(filename).bytes, filename)
    end

    def to_s(io : IO) : Nil
      io << "#<Anyolite::RbInterpreter" << (closed? ? " closed>" : ">")
    end

    def inspect(io : IO) : Nil
      to_s(io)
    end

    @[Native("anyolite.open", context: true)]
    private def open(settings : Tuple) : RbRef
    end

    @[Native("anyolite.choose", context: true)]
    protected def self.choose(anchor : RbRef) : Zoisite::Opaque
    end

    @[Native("anyolite.unchoose", context: true)]
    protected def self.unchoose(choice : Zoisite::Opaque) : Nil
    end

    @[Native("anyolite.close", context: true, suspends: true)]
    protected def self.finish(anchor : RbRef) : Nil
    end

    @[Native("anyolite.interpreterOf")]
    private def self.opened_as(view : Zoisite::Opaque) : RbInterpreter?
    end

    @[Native("anyolite.anchorOf")]
    private def self.anchor_of(view : Zoisite::Opaque) : RbRef
    end

    @[Native("anyolite.currentView", context: true)]
    private def self.current_view : Zoisite::Opaque
    end
  end
end

require "./raw_helpers"
