# The running program. Starting other processes is not supported.
class Process
  # Ends the program without running `at_exit` handlers.
  def self.exit(status : Int32 = 0) : NoReturn
    Zoisite.halt(status)
  end

  @[Native("system.processId")]
  def self.pid : Int64
  end

  def self.run(*args, **options)
    {% raise "Process.run is not supported: zoisite programs cannot start processes" %}
  end

  def self.run(*args, **options, &)
    {% raise "Process.run is not supported: zoisite programs cannot start processes" %}
  end

  def self.new(*args, **options)
    {% raise "Process.new is not supported: zoisite programs cannot start processes" %}
  end

  def self.exec(*args, **options)
    {% raise "Process.exec is not supported: zoisite programs cannot start processes" %}
  end

  def self.fork(&)
    {% raise "Process.fork is not supported: zoisite programs cannot start processes" %}
  end
end
