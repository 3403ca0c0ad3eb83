# frozen_string_literal: true

# The names of io/nonblock. All of the embedded Ruby's input and output blocks.
class IO
  def nonblock? = false

  def nonblock=(wanted)
    raise NotImplementedError, "IO#nonblock= is not available: the embedded Ruby's input and output always block" if wanted
  end

  def nonblock(wanted = true) # rubocop:disable Style/OptionalBooleanParameter
    self.nonblock = wanted
    yield self
  end
end
