# frozen_string_literal: true

require_relative "executable"
require_relative "spool"

module Zoisite
  # The bridge's process and the pipes to it.
  #
  # It has a process group of its own, so Ctrl-C reaches only Ruby. It watches a pipe that nothing is
  # written to, the lifeline, and ends when that closes: so it cannot outlive us, even while it is busy.
  class Child
    STDERR_BYTES_KEPT = 16 * 1024
    EXIT_GRACE_SECONDS = 1
    THREAD_NAME = "zoisite stderr"
    POLL_SECONDS = 0.002
    # Linux's F_SETPIPE_SZ, and a size that lets one side encode a piece of a long value while the other decodes the last.
    SET_PIPE_SIZE = 1031
    PIPE_BYTES = 1024 * 1024

    attr_reader :pid, :input, :output, :spool

    def initialize(arguments, spooling:)
      command = Executable.command
      @spool = Spool.open if spooling
      @stderr = String.new
      spawn_with_pipes(Executable.environment(command), [*command, "serve", *arguments])
      widen_pipes if RUBY_PLATFORM.include?("linux")
      @stopping = Mutex.new
      @stderr_reader = Thread.new { read_stderr }.tap { |thread| thread.name = THREAD_NAME }
    end

    def running? = !(@ended || disowned?)

    def disowned?
      @pid.nil?
    end

    # A forked process must not hold its parent's pipes open.
    def disown
      @pid = nil
      close_pipes
    end

    # Keeps the end of what went to stderr, by either route, for the error that reports the bridge's death.
    def note_stderr(text)
      @stderr << text.b
      @stderr = @stderr.byteslice(-STDERR_BYTES_KEPT..) if @stderr.bytesize > STDERR_BYTES_KEPT
    end

    def stderr
      @stderr.dup.force_encoding(Encoding::UTF_8).scrub
    end

    # Ends the process, by force if it takes longer than `grace`, and gives its Process::Status.
    def stop(grace: EXIT_GRACE_SECONDS)
      return if disowned?

      status = end_process(grace)
      close_pipes
      status
    end

    # Ends the process at once. A caller that is waiting for it finds the pipe at its end, and calls `stop`.
    def kill = disowned? || end_process(0)

    private

    def spawn_with_pipes(environment, command)
      (child_input, @input), (@output, child_output), (@errors, child_errors), (child_lifeline, @lifeline) =
        pipes = Array.new(4) { IO.pipe.each(&:binmode) }
      options = { in: child_input, out: child_output, err: child_errors, 3 => child_lifeline, pgroup: true, **(@spool&.redirections || {}) }
      @pid = Process.spawn(environment.merge("ZOISITE_LIFELINE" => "3"), *command, options)
    rescue SystemCallError => e
      [*pipes&.flatten, *@spool].each(&:close)
      raise BridgeMissing, "cannot start #{command.first}: #{e.message}. The bridge needs Node.js 20 or later"
    ensure
      [child_input, child_output, child_errors, child_lifeline].each { |pipe| pipe&.close }
    end

    def widen_pipes
      [@input, @output].each { |pipe| pipe.fcntl(SET_PIPE_SIZE, PIPE_BYTES) }
    rescue SystemCallError
      nil # The user's pipes have had their share of memory.
    end

    def end_process(grace)
      @stopping.synchronize do
        next @status if @ended

        @input.close unless grace.zero?
        @status = reap(grace)
        @ended = true
        @stderr_reader.join(EXIT_GRACE_SECONDS)
        @status
      end
    end

    def read_stderr
      loop { note_stderr(@errors.readpartial(STDERR_BYTES_KEPT)) }
    rescue IOError
      nil # The pipe has ended or was closed.
    end

    def reap(grace)
      (grace / POLL_SECONDS).ceil.times do
        status = Process.wait2(@pid, Process::WNOHANG)&.last
        return status if status

        sleep(POLL_SECONDS)
      end
      Process.kill(:KILL, -@pid)
      Process.wait2(@pid).last
    rescue Errno::ECHILD, Errno::ESRCH, Errno::EPERM
      nil # The program's own `Process.wait` came first.
    end

    def close_pipes
      [@input, @output, @errors, @lifeline, *@spool].each(&:close)
    end
  end
end
