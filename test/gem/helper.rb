# frozen_string_literal: true

require "minitest/autorun"
require "open3"
require "timeout"
require "tmpdir"
require_relative "../../ruby/lib/zoisite"

KIT = File.expand_path("../rpc/kit.cr", __dir__)
DEPOT = File.expand_path("depot.cr", __dir__)
GEM_LIB = File.expand_path("../../ruby/lib", __dir__)
Zoisite.load(KIT, DEPOT)

module Scripts
  def ruby_command(code) = [RbConfig.ruby, "-I", GEM_LIB, "-rzoisite", "-e", code]

  # What a script prints, then its warnings.
  def run_script(code) = Open3.capture3(*ruby_command(code)).first(2)

  # The block's value, or the class and message of what it raises, from a forked process.
  def in_fork
    IO.popen("-") do |pipe|
      next Marshal.load(pipe.read) if pipe

      $stdout.write(Marshal.dump(attempt { yield })) # rubocop:disable Style/ExplicitBlockArgument
      $stdout.flush
      exit!
    end
  end

  def attempt
    yield
  rescue StandardError => e
    "#{e.class}: #{e.message}"
  end
end
