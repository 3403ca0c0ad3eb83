# frozen_string_literal: true

require "monitor"
require_relative "pool"
require_relative "programs"
require_relative "remote_object"

module Zoisite
  # What is behind one Bridge: its programs, their classes, and the pool of processes that run them.
  class Supervisor
    ALLOCATE = Class.instance_method(:allocate)

    attr_reader :pool, :programs

    def initialize(arguments, pool_size, config)
      @config = config
      @lock = Monitor.new
      @programs = Programs.new(self)
      @pool = Pool.new(self, arguments, pool_size)
      Lifetimes.tell_of_forks(self)
    end

    def close = @pool.slots.each(&:close)
    def reopen = @pool.slots.each(&:reopen)
    def before_fork = @pool.slots.each(&:before_fork)

    def after_fork
      @lock = Monitor.new
      @pool.slots.each(&:after_fork)
    end

    # Yields the session of the first process, which is the one that `eval` and constants use.
    def on_first(&) = @pool.first.use(&)

    # Gives the program. Its names are defined in Ruby if `define`, in place of those of the program `replacing`.
    def load(params, define:, replacing: nil)
      instrumented("load.zoisite", -> { { paths: params["paths"] } }) do
        @lock.synchronize do
          program = @programs.new_program(params)
          on_first { @pool.first.load_new(program) }
          @programs.add(program)
          retire(replacing) if replacing
          on_first { |session| program.proxies.define_top_level(session) } if define && program.inputs
          @programs.drop_unused
          program
        end
      end
    end

    def drop_unused = @lock.synchronize { @programs.drop_unused }

    # A receiver is nil for the top level, a Type, or a proxy.
    def forward(receiver, name, args, keywords, block, batched = false) # rubocop:disable Style/OptionalBooleanParameter
      on_bridge_of(receiver, name) { |session| session.call(receiver, name, args, keywords, block, nil, batched) }
    end

    # Makes `proxy` stand for the object that the call gives.
    def construct(proxy, receiver, name, *arguments)
      on_bridge_of(receiver, name) { |session| session.call(receiver, name, *arguments, ->(json) { session.objects.adopt(proxy, json) }) }
    end

    def module_named(name, session = nil)
      @programs.known_module(name) ||
        @lock.synchronize { @programs.proxies(@programs.number_in(name)).module_named(name, session || @pool.first.session) }
    end

    # A proxy for a handle that has just arrived.
    def blank_proxy(json, session)
      return RemoteObject.callable if json["kind"] == "callable"

      json["type"] ? ALLOCATE.bind_call(module_named(json["type"], session)) : RemoteObject.new
    end

    private

    def retire(program)
      @programs.app_names.unbind(program.names)
      @programs.supersede(program)
    end

    def instrumented(event, payload, &)
      instrumenter = @config.instrumenter
      instrumenter ? instrumenter.instrument(event, payload.call) { |_| yield } : yield
    end

    def on_bridge_of(receiver, name, &)
      return dispatch(receiver, &) unless @config.instrumenter

      instrumented("call.zoisite", -> { { method: label(receiver, name) } }) { dispatch(receiver, &) }
    end

    def label(receiver, name)
      return "#{Objects::CLASS_OF.bind_call(receiver)}##{name}" unless Type === receiver || NilClass === receiver

      receiver.nil? || receiver.name.start_with?("@") ? name : "#{receiver.description["name"]}.#{name}"
    end

    def dispatch(receiver, &)
      home = home_of(receiver) unless Type === receiver
      (home ? home.slot : @pool.choose).use(&)
    rescue Objects::Elsewhere => e
      raise unless e.unsent? && home.nil?

      dispatch_to(e.slot, &)
    end

    def dispatch_to(slot, &)
      slot.use(&)
    rescue Objects::Elsewhere => e
      raise e.tap(&:unsent?)
    end

    def home_of(receiver)
      return if NilClass === receiver || Records::Instance === receiver

      handle = Handles.of(receiver) or raise Error, "this #{receiver.class} is empty: its `initialize` must call `super`"
      handle.home.lost? ? raise(handle.home.lost_error(receiver)) : handle.home
    end
  end
end
