# Starting a process, and waiting for it.
class Process
  enum Redirect
    # A pipe, whose near end is `input`, `output` or `error`.
    Pipe
    # The null device.
    Close
    Inherit
  end

  alias Stdio = Redirect | IO
  alias ExecStdio = Redirect | IO::FileDescriptor
  alias Env = Nil | Hash(String, Nil) | Hash(String, String?) | Hash(String, String)

  # The near ends of the streams that are `Redirect::Pipe`.
  getter! input : IO::FileDescriptor
  getter! output : IO::FileDescriptor
  getter! error : IO::FileDescriptor

  @child : Zoisite::Child
  @status : Status?
  # Each fiber that `wait` waits for sends what it has raised, if anything.
  @copies : Array(Channel(Exception?)) = [] of Channel(Exception?)
  # A descriptor that feeds the child. It may never end, so it is let go once the child has.
  @feed : IO?

  def self.run(command : String, args : Enumerable(String)? = nil, env : Env = nil, clear_env : Bool = false, shell : Bool = false,
               input : Stdio = Redirect::Close, output : Stdio = Redirect::Close, error : Stdio = Redirect::Close, chdir : Path | String? = nil) : Status
    $? = new(command, args, env, clear_env, shell, input, output, error, chdir).wait
  end

  # Yields the process, then closes its pipes, waits for it and sets `$?`. Gives the block's value.
  def self.run(command : String, args : Enumerable(String)? = nil, env : Env = nil, clear_env : Bool = false, shell : Bool = false,
               input : Stdio = Redirect::Pipe, output : Stdio = Redirect::Pipe, error : Stdio = Redirect::Pipe, chdir : Path | String? = nil, &)
    process = new(command, args, env, clear_env, shell, input, output, error, chdir)
    result = begin
      yield process
    rescue failure
      process.terminate unless process.terminated?
      process.close
      raise failure
    end
    $? = process.wait
    result
  end

  # Node cannot replace its process. So the command runs as a child, and the program then exits with its status.
  def self.exec(command : String, args : Enumerable(String)? = nil, env : Env = nil, clear_env : Bool = false, shell : Bool = false,
                input : ExecStdio = Redirect::Inherit, output : ExecStdio = Redirect::Inherit, error : ExecStdio = Redirect::Inherit, chdir : Path | String? = nil) : NoReturn
    status = run(command, args, env, clear_env, shell, input, output, error, chdir)
    Process.exit(status.exit_code? || 128 + status.exit_signal.value)
  end

  {% for block in ["", "&"] %}
    def self.fork({{block.id}})
      raise NotImplementedError.new("Process.fork is not supported by zoisite: Node cannot fork")
    end
  {% end %}

  def initialize(command : String, args : Enumerable(String)? = nil, env : Env = nil, clear_env : Bool = false, shell : Bool = false,
                 input : Stdio = Redirect::Close, output : Stdio = Redirect::Close, error : Stdio = Redirect::Close, chdir : Path | String? = nil)
    source, sink, error_sink = Process.resolve(input, STDIN), Process.resolve(output, STDOUT), Process.resolve(error, STDERR)
    streams = {source, sink, error_sink}.map { |stdio| Process.stream_for(stdio) }
    words = [] of String
    args.try &.each { |arg| words << arg }
    @child = Zoisite::Child.start(command, words, env, clear_env, shell, chdir, streams)
    @input = near_end(0, source) { |pipe, io| feed(pipe, io) }
    @output = near_end(1, sink) { |pipe, io| drain(pipe, io) }
    @error = near_end(2, error_sink) { |pipe, io| drain(pipe, io) }
  end

  def pid : Int64
    @child.pid.to_i64
  end

  # Closes the pipe to its input, and waits until it has ended and all of its output has been copied.
  def wait : Status
    @input.try(&.close)
    while copy = @copies.shift?
      copy.receive.try { |failure| raise failure }
    end
    @status ||= @child.ending.take.status
  ensure
    @feed.try(&.close)
    close
  end

  def exists? : Bool
    !@status && !@child.ending.ready?
  end

  def terminated? : Bool
    !exists?
  end

  def close : Nil
    {@input, @output, @error}.each(&.try(&.close))
  end

  protected def self.resolve(stdio : Stdio, inherited : IO) : Stdio
    return Redirect::Close if stdio.is_a?(IO) && stdio.closed?
    stdio == Redirect::Inherit ? inherited : stdio
  end

  protected def self.stream_for(stdio : Stdio) : Int32
    return Zoisite::Child::NOTHING if stdio == Redirect::Close
    shared = Zoisite::Child.shared_number(stdio.flush.@descriptor) if stdio.is_a?(IO::FileDescriptor)
    shared || Zoisite::Child::PIPE
  end

  # Gives the pipe if the caller asked for one. Yields it if it stands in for an IO.
  private def near_end(index : Int32, stdio : Stdio, &) : IO::FileDescriptor?
    pipe = Zoisite::PipeEnd.new(@child.pipe(index) || return)
    return pipe unless stdio.is_a?(IO)
    yield pipe, stdio
    nil
  end

  private def feed(pipe : IO, io : IO) : Nil
    source = io.is_a?(IO::FileDescriptor) ? (@feed = io.duplicate) : io
    copy = in_background do
      IO.copy(source, pipe)
    rescue failure : IO::Error
      # A child need not read all of its input.
      raise failure unless source.closed? || failure.os_error.in?(Errno::EPIPE, Errno::ECONNRESET)
    ensure
      pipe.close
    end
    @copies << copy unless @feed
  end

  # The caller may close a descriptor as soon as the child has it, so the copy goes to a duplicate.
  private def drain(pipe : IO, io : IO) : Nil
    sink = io.is_a?(IO::FileDescriptor) ? io.duplicate : io
    @copies << in_background do
      IO.copy(pipe, sink)
      sink.flush
    ensure
      pipe.close
      sink.close unless sink.same?(io)
    end
  end

  private def in_background(&work) : Channel(Exception?)
    outcome = Channel(Exception?).new(1)
    spawn do
      work.call
      outcome.send(nil)
    rescue failure
      outcome.send(failure)
    end
    outcome
  end
end
