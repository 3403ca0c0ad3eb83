# frozen_string_literal: true

# WebAssembly has no threads, so Ruby's classes for them give way to cooperative ones. What they share with the real class stays.
native = Thread
%i[Thread ThreadGroup Mutex Monitor Queue SizedQueue ConditionVariable].each { |name| Object.__send__(:remove_const, name) }
class Thread; end # rubocop:disable Lint/EmptyClass
Thread.const_set(:Backtrace, native::Backtrace)
Thread.define_singleton_method(:each_caller_location, &native.method(:each_caller_location))

module Zoisite
  # A thread is a fiber of the host's scheduler, and runs until it waits. `current_thread`, `adopt_thread`, `start_thread`,
  # `wait`, `wake`, `set_alarm` and `stop_if_overdue` are C functions; `src/ruby-vm/threads.ts` is the other half.
  module VM
    Thread = ::Thread
    Process = ::Process
    Fatal = Exception.subclasses.find { |subclass| subclass.name == "fatal" }

    # Reads the time that a wait may take.
    module Interval
      def self.now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

      # Nil is no deadline.
      def self.deadline(seconds)
        return if seconds.nil?
        raise TypeError, "can't convert #{seconds.class} into time interval" unless seconds.respond_to?(:divmod)

        now + seconds.to_f
      end
    end

    # The threads that wait for one thing, in the order that they came.
    class WaitList
      def initialize = @threads = []
      def size = @threads.size
      def next?(thread) = @threads.empty? || @threads.first.equal?(thread)
      def wake_first = @threads.first&.zoisite_wake
      def wake_all = @threads.each(&:zoisite_wake)

      # Tells whether the condition came true in time.
      def wait_until(deadline = nil)
        return true if yield

        thread = Thread.current
        begin
          @threads << thread
          thread.zoisite_wait(deadline) until (met = yield) || (deadline && Interval.now >= deadline)
          met ? true : false
        ensure
          @threads.delete_at(@threads.index(thread))
          wake_first
        end
      end
    end

    # The life of a thread. Methods that MRI lacks are named `zoisite_...`, out of the way of subclasses.
    class Thread
      # Each takes a Fiber, of over half a megabyte.
      MOST_STARTED = 1024
      private_constant :MOST_STARTED

      @started = []
      @count = 0

      class << self
        attr_accessor :report_on_exception, :abort_on_exception, :ignore_deadlock

        def main = equal?(Thread) ? (@main ||= allocate.tap { |thread| thread.__send__(:zoisite_set_up) }) : Thread.main

        def current
          thread = VM.current_thread
          thread == true ? main : thread || VM.adopt_thread(Thread.allocate.tap { |made| made.__send__(:zoisite_set_up) })
        end

        def start(...) = allocate.tap { |thread| Thread.instance_method(:initialize).bind_call(thread, ...) }
        alias fork start

        def list = [main, current] | Thread.zoisite_started
        def pass = current.zoisite_pass
        def stop = current.zoisite_sleep(nil).then { nil }
        def exit = current.kill
        def kill(thread) = thread.kill

        def zoisite_started = @started
        def zoisite_next_id = (@count = (@count + 1) % (2**30))

        # As at the end of a process: every thread is killed, and runs its `ensure` clauses as far as it can without waiting.
        def zoisite_finish
          return if @started.empty?

          @started.dup.each(&:kill)
          pass
        end
      end
      self.report_on_exception = true
      self.abort_on_exception = self.ignore_deadlock = false

      attr_accessor :name, :priority, :report_on_exception, :abort_on_exception

      ruby2_keywords def initialize(*args, &block)
        Kernel.raise ThreadError, "must be called with a block" unless block
        Kernel.raise ThreadError, "already initialized thread" if @zoisite_id
        Kernel.raise ThreadError, "can't create Thread: #{MOST_STARTED} are running" if Thread.zoisite_started.size >= MOST_STARTED

        zoisite_set_up
        @zoisite_body = -> { block.call(*args) }
        @zoisite_place = block.source_location&.join(":")
        zoisite_inherit(Thread.current)
        Thread.zoisite_started << self
        VM.start_thread(self)
      end

      def alive? = !@zoisite_ended
      def stop? = status != "run"
      def native_thread_id = nil
      def backtrace(*range) = alive? ? (@zoisite_fiber || Fiber.current).backtrace(*range) : nil
      def backtrace_locations(*range) = alive? ? (@zoisite_fiber || Fiber.current).backtrace_locations(*range) : nil

      def status
        return (@zoisite_failure ? nil : false) unless alive?

        @zoisite_fiber ? "sleep" : "run"
      end

      def join(limit = nil)
        Kernel.raise ThreadError, "Target thread must not be current thread" if equal?(Thread.current)
        Kernel.raise ThreadError, "Target thread must not be main thread" if equal?(Thread.main)
        Thread.pass if limit&.zero? && alive?
        return unless @zoisite_joiners.wait_until(Interval.deadline(limit)) { @zoisite_ended }

        @zoisite_failure ? Kernel.raise(@zoisite_failure) : self
      end

      def value = join && @zoisite_value

      def wakeup
        Kernel.raise ThreadError, "killed thread" unless alive?

        @zoisite_woken = true
        tap(&:zoisite_wake)
      end

      def run = wakeup.tap { Thread.pass }

      def to_s
        address = Kernel.instance_method(:to_s).bind_call(self).chop
        "#{[name ? "#{address}@#{name}" : address, @zoisite_place, status || "dead"].compact.join(" ")}>"
      end
      alias inspect to_s

      # The locks that it holds, which its end releases.
      def zoisite_locks = @zoisite_locks ||= []
      def zoisite_wake = VM.wake(@zoisite_id)
      def zoisite_pass = zoisite_wait(Interval.now).then { nil }

      # Lets others run, until it is woken or until the deadline. It may also return early, so every caller loops.
      def zoisite_wait(deadline)
        zoisite_deliver(blocking: true)
        deadline = [deadline, zoisite_next_alarm].compact.min
        begin
          @zoisite_fiber = Fiber.current
          can_go_on = VM.wait(@zoisite_id, deadline && (deadline - Interval.now))
        ensure
          @zoisite_fiber = nil
        end
        zoisite_deliver(blocking: true)
        Kernel.raise Fatal, "No live threads left. Deadlock?" unless can_go_on
      end

      # Tells whether it was woken.
      def zoisite_sleep(deadline)
        @zoisite_woken = false
        zoisite_wait(deadline)
        zoisite_wait(deadline) until @zoisite_woken || (deadline && Interval.now >= deadline)
        @zoisite_woken
      end

      private

      def zoisite_set_up
        @zoisite_id = Thread.zoisite_next_id
        @zoisite_joiners = WaitList.new
        @priority = 0
        @report_on_exception = Thread.report_on_exception
        @abort_on_exception = false
      end

      # The host calls this, on the thread's own fiber.
      def zoisite_run
        zoisite_killable { @zoisite_value = @zoisite_body.call }
      rescue Exception => e # rubocop:disable Lint/RescueException
        zoisite_fail_with(e)
      ensure
        @zoisite_ended = true
        @zoisite_body = nil
        Thread.zoisite_started.delete(self)
        zoisite_locks.dup.each(&:zoisite_release)
        @zoisite_joiners.wake_all
      end

      def zoisite_fail_with(error)
        return Thread.main.zoisite_interrupt(error) if error.is_a?(SystemExit)

        @zoisite_failure = error
        zoisite_report(error) if report_on_exception && !error.is_a?(Unwind)
        Thread.main.zoisite_interrupt(error) if abort_on_exception || Thread.abort_on_exception
      end

      def zoisite_report(error)
        first, *others = error.backtrace.to_a.reject { |frame| frame.start_with?(OWN_FILE) }
        summary = "#{first}: #{error.detailed_message(highlight: false)}"
        lines = ["#{self} terminated with exception (report_on_exception is true):", summary, *others.map { |frame| "\tfrom #{frame}" }]
        $stderr.write(lines.join("\n"), "\n")
      end
    end

    # Only keeps a list.
    class ::ThreadGroup
      def list = Thread.list.select { |thread| thread.group.equal?(self) }
      def add(thread) = tap { thread.instance_variable_set(:@zoisite_group, self) }
      def enclose = tap { @enclosed = true }
      def enclosed? = @enclosed == true

      Default = new
    end
  end
end

# Lets the other threads and the host's fibers run.
module Kernel
  remove_method :sleep
  singleton_class.remove_method :sleep

  def sleep(seconds = nil)
    scheduler = Zoisite::VM::Fiber.current_scheduler
    began = Zoisite::VM::Interval.now
    deadline = Zoisite::VM::Interval.deadline(seconds)
    Kernel.raise ArgumentError, "time interval must not be negative" if seconds&.negative?

    scheduler ? scheduler.kernel_sleep(*seconds) : Zoisite::VM::Thread.current.zoisite_sleep(deadline)
    (Zoisite::VM::Interval.now - began).round
  end
  module_function :sleep
end
