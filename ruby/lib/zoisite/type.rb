# frozen_string_literal: true

require_relative "main_ractor"

module Zoisite
  # A Crystal type of one program, known by a name that every process with that program agrees on.
  #
  # It is a Module only so that any Ractor may refer to it, and be refused by name when it calls.
  class Type < Module
    TYPE = :@__zoisite_type

    attr_accessor :description, :layout

    # The type of one of our classes or modules, or of a Ruby subclass of one.
    def self.of(mod)
      mod.instance_variable_get(TYPE) || (of(mod.superclass) if Class === mod && mod.superclass)
    end

    def initialize(name, proxies)
      super()
      @json = { "$type" => name }.freeze
      @proxies = proxies
      @supervisor = proxies.supervisor
    end

    attr_reader :json, :proxies

    def name = @json["$type"]
    def to_s = "#<#{self.class} #{name}>"
    alias inspect to_s

    def supervisor
      Ractor.current == MainRactor::MAIN ? @supervisor : MainRactor.check
    end

    # The class of another type of the bridge.
    def sibling(name) = (@siblings ||= {})[name] ||= supervisor.module_named(name)

    def stand_behind(mod) = mod.instance_variable_set(TYPE, self)
  end
end
