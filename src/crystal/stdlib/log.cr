require "./log/metadata"
require "./log/entry"
require "./log/context"
require "./log/format"
require "./log/dispatch"
require "./log/backends"
require "./log/builder"
require "./log/setup"

# A source of log entries, which passes those that are severe enough to its backend.
class Log
  getter source : String
  getter backend : Backend?
  # :nodoc:
  property initial_level : Severity
  # :nodoc:
  getter changed_level : Severity?

  # :nodoc:
  def initialize(@source : String, @backend : Backend?, level : Severity)
    @initial_level = level
  end

  def self.for(source : String, level : Severity? = nil) : Log
    log = builder.for(source)
    log.level = level if level
    log
  end

  # The source of `Foo::BarBaz(T)` is `foo.bar_baz`.
  def self.for(type : Class, level : Severity? = nil) : Log
    self.for(type.name.partition('(')[0].underscore.gsub("::", "."), level)
  end

  def for(child_source : String, level : Severity? = nil) : Log
    Log.for({@source, child_source}.reject(&.empty?).join('.'), level)
  end

  def for(type : Class, level : Severity? = nil) : Log
    Log.for(type, level)
  end

  def level : Severity
    @changed_level || @initial_level
  end

  # Takes the place of the level that the bindings give.
  def level=(value : Severity) : Severity
    @backend.as?(BroadcastBackend).try(&.level=(value))
    @changed_level = value
  end

  # :nodoc:
  def backend=(value : Backend?) : Backend?
    value.as?(BroadcastBackend).try(&.level=(@changed_level))
    @backend = value
  end

  {% for name in %w(trace debug info notice warn error fatal) %}
    # The block runs only if its entry would be written. It gives a message, an entry from the emitter, or `nil` for none.
    def {{ name.id }}(*, exception : Exception? = nil, &) : Nil
      return unless @backend && level <= Severity::{{ name.capitalize.id }}
      emitter = Emitter.new(@source, Severity::{{ name.capitalize.id }}, exception)
      deliver(emitter, yield emitter)
    end

    def {{ name.id }}(*, exception : Exception) : Nil
      {{ name.id }}(exception: exception) { nil }
    end

    def self.{{ name.id }}(*, exception : Exception? = nil, &) : Nil
      builder.for("").{{ name.id }}(exception: exception) { |emitter| yield emitter }
    end

    def self.{{ name.id }}(*, exception : Exception) : Nil
      builder.for("").{{ name.id }}(exception: exception)
    end
  {% end %}

  private def deliver(emitter : Emitter, result) : Nil
    return if result.nil? && !emitter.exception
    @backend.try(&.dispatch(result.is_a?(Entry) ? result : emitter.emit(result.to_s)))
  end
end

Log.setup(Log.default_level)
at_exit { Log.builder.close }
