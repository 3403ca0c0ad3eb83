# frozen_string_literal: true

require File.join(RbConfig::CONFIG["rubylibdir"], "timeout")

# Ruby's own watches the clock from another thread, which here would get no turn while the block is busy.
module Timeout
  remove_method :timeout if private_method_defined?(:timeout, false)
  singleton_class.remove_method :timeout

  def timeout(seconds, kind = nil, message = nil)
    return yield(seconds) if seconds.nil? || seconds.zero?
    raise ArgumentError, "Timeout sec must be a non-negative number" if seconds.negative?

    message ||= "execution expired"
    # The block cannot rescue this as a StandardError.
    alarm = (kind || ExitException).exception(message)
    begin
      Zoisite::VM::Thread.current.zoisite_with_alarm(Zoisite::VM::Interval.deadline(seconds), alarm) { yield(seconds) }
    rescue ExitException => e
      raise unless e.equal?(alarm) && kind.nil?

      raise Error, message, e.backtrace
    end
  end
  module_function :timeout
end
