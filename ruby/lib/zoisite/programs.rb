# frozen_string_literal: true

require_relative "app_names"
require_relative "call_cache"
require_relative "proxies"

module Zoisite
  # What has been loaded into a bridge, oldest first, so that any new process can be given the same.
  #
  # A program whose names have all been taken over is held only weakly, and is dropped when Ruby has collected its classes.
  class Programs
    # `inputs` is all that compiling it read. `proxies` is nil once it is held weakly.
    Program = Struct.new(:number, :params, :names, :inputs, :proxies)
    # Ruby cannot see the memory that old programs hold in the bridge, so after this many it is made to collect.
    SUPERSEDED_PER_COLLECTION = 4

    # Replaced whenever it changes, so that a process can tell at a glance whether it is up to date.
    attr_reader :list
    attr_reader :app_names

    def initialize(supervisor)
      @supervisor = supervisor
      @app_names = AppNames.new
      @list = [].freeze
      @proxies = ObjectSpace::WeakMap.new
      @last_number = 0
      @superseded = 0
      # What `eval` runs against before anything is loaded, and the types of no program.
      @unloaded = proxies(0)
    end

    def new_program(params) = Program.new(@last_number += 1, params)

    def add(program)
      program.proxies = proxies(program.number)
      @list = [*@list, program].freeze
    end

    def remove(program)
      @list = @list.reject { |other| other.equal?(program) }.freeze
    end

    def proxies(number) = @proxies[number] ||= Proxies.new(@supervisor, number, @app_names)

    # Without the lock, so it makes nothing.
    def known_module(name) = @proxies[number_in(name)]&.[](name)
    def number_in(type_name) = type_name[/@(\d+)\z/, 1].to_i

    def supersede(program)
      @superseded += 1 if program.proxies
      program.proxies = nil
    end

    def drop_unused
      supersede_hidden
      CallCache.turn_over unless @list.all?(&:proxies)
      if @superseded >= SUPERSEDED_PER_COLLECTION
        @superseded = 0
        GC.start
      end
      unused = @list.reject { |program| @proxies.key?(program.number) }
      unused.each { |program| remove(program) }
    end

    private

    def supersede_hidden
      later = []
      @list.reverse_each do |program|
        hidden = if program.names.empty?
                   later.any? do |other|
                     other.params == program.params
                   end
                 else
                   (program.names - later.flat_map(&:names)).empty?
                 end
        supersede(program) if hidden && program.inputs
        later << program
      end
    end
  end
end
