# frozen_string_literal: true

module Zoisite
  # The bridge's process and the pipes to it.
  #
  # It has a process group of its own, so Ctrl-C reaches only Ruby. It watches a pipe that nothing is
  # written to, the lifeline, and ends when that closes: so it cannot outlive us, even while it is busy.
  class Child
    STDERR_BYTES_KEPT = 16 * 1024
    EXIT_GRACE_SECONDS = 1
    POLL_SECONDS = 0.002

    attr_reader :pid, :input, :output

    def initialize(arguments)
      command = Executable.command
      @stderr = String.new
      spawn_with_pipes([*command, "serve", *arguments])
      @stderr_reader = Thread.new { read_stderr }
    end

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
      return if @stopped || disowned?

      @stopped = true
      @input.close
      status = reap(grace)
      @stderr_reader.join(EXIT_GRACE_SECONDS)
      close_pipes
      status
    end

    private

    def spawn_with_pipes(command)
      (child_input, @input), (@output, child_output), (@errors, child_errors), (child_lifeline, @lifeline) =
        pipes = Array.new(4) { IO.pipe.each(&:binmode) }
      options = { in: child_input, out: child_output, err: child_errors, 3 => child_lifeline, pgroup: true }
      @pid = Process.spawn({ "ZOISITE_LIFELINE" => "3" }, *command, options)
    rescue SystemCallError => e
      pipes&.flatten&.each(&:close)
      raise BridgeMissing, "cannot start #{command.first}: #{e.message}. The bridge needs Node.js 20 or later"
    ensure
      [child_input, child_output, child_errors, child_lifeline].each { |pipe| pipe&.close }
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
      [@input, @output, @errors, @lifeline].each(&:close)
    end
  end
end
