# Each of these replaces all earlier bindings.
class Log
  class_getter(builder : Builder) { Builder.new }

  def self.setup(*, builder : Builder = Log.builder, &) : Nil
    builder.clear
    yield builder
  end

  def self.setup(level : Severity = :info, backend : Backend = IOBackend.new, *, builder : Builder = Log.builder) : Nil
    setup("*", level, backend, builder: builder)
  end

  # *sources* are patterns with commas between them.
  def self.setup(sources : String, level : Severity = :info, backend : Backend = IOBackend.new, *, builder : Builder = Log.builder) : Nil
    setup(builder: builder) do |configuration|
      sources.split(',').each { |source| configuration.bind(source.strip, level, backend) }
    end
  end

  def self.setup_from_env(*, builder : Builder = Log.builder, default_level : Severity = :info, default_sources : String = "*",
                          log_level_env : String = "LOG_LEVEL", backend : Backend = IOBackend.new) : Nil
    name = ENV[log_level_env]?.presence
    setup(default_sources, name ? Severity.parse(name.strip) : default_level, backend, builder: builder)
  end

  # :nodoc:
  # Specs are quiet unless `LOG_LEVEL` asks otherwise.
  def self.default_level : Severity
    {% if parse_type("::Spec::EqualExpectation").resolve? %}
      Severity.parse(ENV["LOG_LEVEL"]?.presence || "none")
    {% else %}
      Severity::Info
    {% end %}
  end
end
