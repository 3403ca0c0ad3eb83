class Log
  module Configuration
    abstract def bind(source : String, level : Severity, backend : Backend)
  end

  # Makes one `Log` for each source, and keeps them all in step with the bindings.
  class Builder
    include Configuration

    private record Binding, source : String, level : Severity, backend : Backend

    # Shards that reopen this class take the lock and call `each_log`. No method here can be interrupted, so none needs it.
    @mutex = Mutex.new
    @bindings = [] of Binding
    @logs = {} of String => Log
    # Those of dropped bindings too, since they may still hold entries at exit.
    @backends = Set(Backend).new

    # :nodoc:
    def self.matches(source : String, pattern : String) : Bool
      pattern == "*" || pattern == source || (pattern.ends_with?(".*") && "#{source}.".starts_with?(pattern.rchop))
    end

    def for(source : String) : Log
      @logs[source] ||= configure(Log.new(source, nil, :none))
    end

    # *source* is a name, a name with `.*` for it and those under it, or `*`.
    def bind(source : String, level : Severity, backend : Backend) : Nil
      @bindings << Binding.new(source, level, backend)
      @backends << backend
      reconfigure
    end

    # :nodoc:
    def unbind(source : String, level : Severity, backend : Backend) : Nil
      @bindings.delete(Binding.new(source, level, backend)) || raise ArgumentError.new("Non-existing binding")
      reconfigure
    end

    def clear : Nil
      @bindings.clear
      reconfigure
    end

    # :nodoc:
    def close : Nil
      @backends.each(&.close)
    end

    private def reconfigure : Nil
      each_log { |log| configure(log) }
    end

    private def each_log(& : Log ->) : Nil
      @logs.each_value { |log| yield log }
    end

    private def configure(log : Log) : Log
      all = BroadcastBackend.new
      matching = @bindings.select { |binding| Builder.matches(log.source, binding.source) }
      matching.each { |binding| all.append(binding.backend, binding.level) }
      log.backend = all.single_backend?.try(&.first) || (all unless matching.empty?)
      log.initial_level = all.min_level
      log
    end
  end
end
