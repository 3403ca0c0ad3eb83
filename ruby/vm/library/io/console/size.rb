# frozen_string_literal: true

require "io/console"

# With no terminal to ask, the size comes from the environment.
class IO
  def self.default_console_size = { "LINES" => 25, "COLUMNS" => 80 }.map { |name, usual| ENV[name].to_i.nonzero? || usual }
  def self.console_size = default_console_size
end
