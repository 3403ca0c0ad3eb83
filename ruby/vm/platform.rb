# frozen_string_literal: true

# Fits Ruby to WebAssembly. All files of this folder are loaded before the image is taken, so they must not read the environment.
require "monitor"
require "rbconfig"
require "set"

# RubyGems takes a second to load, and all that it would do here is find the bundled gems.
autoload :Gem, "rubygems"
$LOAD_PATH.concat(Dir["#{RbConfig::CONFIG["rubylibprefix"]}/gems/*/gems/*/lib"].map { |path| path.force_encoding("UTF-8") })
# `ruby/vm/library/` appears here.
$LOAD_PATH.unshift("/ruby.wasm.zoisite")
$stdout.sync = true
$stderr.sync = true

# The buffer is the host's, so that the two languages print in order. `fsync` is the call that reaches it.
class << $stdout
  def flush = tap { fsync }

  def sync=(eager)
    singleton_class.remove_method(:write) if singleton_class.method_defined?(:write, false)
    define_singleton_method(:write) { |*texts| super(*texts).tap { fsync } } if eager
  end
end

# WebAssembly has no processes. Left alone, some of these would seem to succeed.
{ Kernel => %i[system spawn exec `], Process => %i[spawn exec], IO => %i[popen] }.each do |owner, names|
  names.each do |name|
    refuse = proc { |*| raise NotImplementedError, "#{owner}.#{name} is not available: the embedded Ruby has no processes" }
    owner.define_singleton_method(name, refuse)
    Kernel.module_eval { private define_method(name, refuse) } if owner == Kernel
  end
end

# Nor has it file locks. Logger and PStore take one as a precaution, and would be unusable if that failed.
class File
  remove_method :flock

  def flock(_operation)
    return 0 if caller_locations(1, 1).first.path.match?(%r{\A/ruby\.wasm/.*/(logger/log_device|pstore)\.rb\z})

    raise NotImplementedError, "File#flock is not available: the embedded Ruby has no file locks"
  end
end
