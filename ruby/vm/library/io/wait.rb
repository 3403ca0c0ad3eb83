# frozen_string_literal: true

# Most of io/wait is in Ruby's core by now. This is the rest.
class IO
  def ready? = !wait_readable(0).nil?
  def nread = raise(NotImplementedError, "IO#nread is not available in the embedded Ruby")
end
