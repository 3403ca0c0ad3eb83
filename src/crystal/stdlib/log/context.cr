class Fiber
  # :nodoc:
  property logging_context : Log::Metadata { Log::Metadata.empty }
end

class Log
  # The metadata that every entry made in one fiber carries.
  struct Context
    getter metadata : Metadata

    def initialize(@metadata : Metadata)
    end

    def clear : Nil
      Log.context = @metadata = Metadata.empty
    end

    def set(**values) : Metadata
      set(values)
    end

    def set(values : Hash | NamedTuple) : Metadata
      Log.context = @metadata = Log.context.metadata.extend(values)
    end
  end

  def self.context : Context
    Context.new(Fiber.current.logging_context)
  end

  def self.context=(value : Metadata | Context) : Metadata
    Fiber.current.logging_context = value.is_a?(Context) ? value.metadata : value
  end

  # Adds to the context for the time of the block, and undoes whatever the block adds.
  def self.with_context(values, &)
    outer = context
    begin
      context.set(values)
      yield
    ensure
      self.context = outer
    end
  end

  def self.with_context(**values, &)
    with_context(values) { yield }
  end

  def context : Context
    Log.context
  end

  def context=(value : Metadata | Context) : Metadata
    Log.context = value
  end

  def with_context(values, &)
    Log.with_context(values) { yield }
  end

  def with_context(**values, &)
    Log.with_context(values) { yield }
  end
end
