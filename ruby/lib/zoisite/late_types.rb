# frozen_string_literal: true

require_relative "autoloads"
require_relative "type"

module Zoisite
  # The top-level types of a large program, which become Ruby classes only when they are first needed.
  class LateTypes
    # Making a class takes about a millisecond, so fewer than this are all made by the load.
    FEWEST = 50

    # A subclass that is not made yet must be found all the same.
    module AllSubclasses
      def subclasses
        Type.of(self).proxies.make_late_types
        super
      end
    end

    def initialize(definer, names)
      @definer = definer
      @names = names
      @waiting = {}
      @due = []
    end

    # Gives the constants that cannot wait.
    def postpone(constants)
      return constants if constants.count { |_, value| Type === value } < FEWEST

      constants.reject do |name, type|
        autoload = Type === type && !@definer.knows?(type) && @names.promise(name) { type.sibling(type.name) }
        @waiting[name] = [type, autoload] if autoload
      end
    end

    # A class needs its constant as soon as it exists, since that is what names it, and so do those that it is nested in.
    def made(mod, type)
      return if @waiting.empty?

      mod.extend(AllSubclasses) if Class === mod
      @due << type.description["name"][/\A[^:(]*/]
    end

    # Only now are they whole, and fit for other threads to see. The last goes first, or an earlier one's constant could name it.
    def bind_due
      made = []
      until @due.empty?
        type, autoload = @waiting.delete(@due.shift)
        made << [autoload, @definer.module_for(type)] if type
      end
      made.reverse_each { |pair| Autoloads.fulfil(*pair) }
    end

    def make_all = @waiting.values.map(&:first).each { |type| type.sibling(type.name) }
  end
  private_constant :LateTypes
end
