# Runs Ruby inside a Crystal program, and shows Crystal's types to it.
#
# ```
# require "anyolite"
#
# Anyolite::RbInterpreter.create do |rb|
#   Anyolite.wrap(rb, Geometry)
#   rb.load_script_from_file("plugin.rb")
# end
# ```
require "./anyolite/annotations"
require "./anyolite/crossing"
require "./anyolite/errors"
require "./anyolite/rb_ref"
require "./anyolite/rb_interpreter"
require "./anyolite/rb_module"
require "./anyolite/rb_ref_table"
require "./anyolite/blocks"
require "./anyolite/calls"
require "./anyolite/foreign_enumerable"
require "./anyolite/wrapping"
require "./anyolite/preloader"

module Anyolite
  # The kind of Ruby that scripts run on, which is always `:mri`.
  def self.implementation : Symbol
    :mri
  end

  # Scripts can never start a process here, so there is nothing left to turn off.
  def self.disable_program_execution : Nil
  end

  # Stands for "no method name" in the manual wrapping macros, so that the operator is called alone.
  module Empty
  end

  module HelperClasses
    # Every interpreter already has its helper classes.
    def self.load_all(rb : RbInterpreter) : Nil
    end
  end
end
