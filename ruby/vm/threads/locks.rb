# frozen_string_literal: true

module Zoisite
  # Mutex, ConditionVariable and Monitor, for threads that are switched only where they wait.
  module VM
    # Ruby's own keep their state where neither `freeze` nor Marshal can reach it.
    module SharedState
      def freeze = self
      def marshal_dump = raise(TypeError, "can't dump #{self.class}")
      def inspect = to_s
    end

    class Thread
      # Is granted in the order that it was asked for.
      class Mutex
        include SharedState

        def locked? = !@owner.nil?
        def owned? = VM.strand.equal?(@owner)
        def try_lock = locked? ? false : take

        def lock
          raise ThreadError, "deadlock; recursive locking" if locked? && owned?

          thread = Thread.current
          raise ThreadError, "deadlock; lock already owned by another fiber belonging to the same thread" if thread.equal?(@thread)

          (@waiting ||= WaitList.new).wait_until { !locked? && @waiting.next?(thread) } if @owner || @waiting
          take(thread)
          self
        end

        def unlock
          raise ThreadError, "Attempt to unlock a mutex which is not locked" unless locked?
          raise ThreadError, "Attempt to unlock a mutex which is locked by another thread/fiber" unless owned?

          zoisite_release
          self
        end

        def synchronize
          raise ThreadError, "must be called with a block" unless block_given?

          lock
          begin
            yield
          ensure
            unlock
          end
        end

        # Gives nil if the time ran out.
        def sleep(seconds = nil)
          began = Interval.now
          deadline = Interval.deadline(seconds)
          unlock
          begin
            (Interval.now - began).round if Thread.current.zoisite_sleep(deadline)
          ensure
            Thread.handle_interrupt(Object => :never) { lock }
          end
        end

        def zoisite_release
          @thread.zoisite_locks.delete(self)
          @owner = @thread = nil
          @waiting&.wake_first
        end

        private

        def take(thread = Thread.current)
          @owner = VM.on_worker? ? thread : Fiber.current
          (@thread = thread).zoisite_locks << self
          true
        end
      end

      # Wakes threads in the order that they began to wait.
      class ConditionVariable
        include SharedState

        def wait(mutex, timeout = nil)
          waiting << Thread.current
          mutex.sleep(timeout)
        ensure
          waiting.delete(Thread.current)
        end

        def signal = tap { waiting.shift&.wakeup }
        def broadcast = tap { waiting.shift.wakeup until waiting.empty? }

        private

        def waiting = @waiting ||= []
      end
    end

    # MonitorMixin, which is written in Ruby, builds on this.
    class ::Monitor
      include SharedState

      def enter
        mutex.lock unless mutex.owned?
        @depth = @depth.to_i + 1
        nil
      end

      def exit
        mon_check_owner
        mutex.unlock if (@depth -= 1).zero?
        nil
      end

      def synchronize
        enter
        begin
          yield
        ensure
          self.exit
        end
      end

      def try_enter = (mutex.owned? || mutex.try_lock) && enter.nil?
      def mon_locked? = mutex.locked?
      def mon_owned? = mutex.owned?
      def mon_check_owner = mon_owned? ? nil : raise(ThreadError, "current thread not owner")
      def new_cond = MonitorMixin::ConditionVariable.new(self)

      def wait_for_cond(condition, timeout)
        depth = @depth
        @depth = 0
        !condition.wait(mutex, timeout).nil?
      ensure
        @depth = depth
      end

      alias mon_enter enter
      alias mon_exit exit
      alias mon_synchronize synchronize
      alias mon_try_enter try_enter
      alias try_mon_enter try_enter

      private

      def mutex = @mutex ||= Thread::Mutex.new
    end

    %i[Mutex ConditionVariable].each { |name| Object.const_set(name, Thread.const_get(name)) }
  end
end
