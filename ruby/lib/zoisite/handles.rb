# frozen_string_literal: true

module Zoisite
  # The bridge's objects that Ruby holds, each through one proxy.
  #
  # Every arrival of a handle is counted, and the whole count goes back when the proxy is collected. If the
  # handle arrives again before that release is sent, it starts a new count, so the object stays alive.
  class Handles
    # What a proxy keeps. The finalizer hangs on this, since `dup` would copy one from the proxy.
    class Handle
      # `home` is the Objects that counts it. A proxy that can do without its object, as an exception can, is `expendable`.
      attr_accessor :id, :home, :expendable

      def self._load(_text) = nil

      def inspect = "#<handle #{id}>"
      def _dump(_depth) = expendable ? "" : raise(TypeError, "an object of the bridge cannot be marshalled")

      # A Ractor would freeze or copy all that this leads to, which is the whole bridge.
      def freeze = self
      def initialize_copy(_original) = raise(Error, "an object of the bridge cannot be copied to another Ractor")
    end

    # The arrivals of one handle, and the finalizer that gives them back.
    class Tally
      attr_reader :id, :serial
      attr_accessor :arrivals

      def initialize(id, serial, dropped)
        @id = id
        @serial = serial
        @arrivals = 1
        @dropped = dropped
      end

      # A finalizer may run anywhere, so it takes no lock and does no I/O.
      def call(_object_id) = @dropped << self
    end

    HANDLE = :@__zoisite_handle
    GET = Kernel.instance_method(:instance_variable_get)
    SET = Kernel.instance_method(:instance_variable_set)

    def self.of(object) = GET.bind_call(object, HANDLE)

    def initialize(home)
      @home = home
      @lock = Mutex.new
      @tallies = {}
      # Keyed by serial number: in Ruby 3.1, reusing a key lets the old value's collection remove the new one.
      @proxies = ObjectSpace::WeakMap.new
      @dropped = []
      @serial = 0
    end

    def proxy(id)
      tally = @tallies[id]
      tally && @proxies[tally.serial]
    end

    # Counts an arrival and gives the proxy, which the block makes if there is none. The block may call the bridge.
    def arrive(id)
      blank = yield unless (known = proxy(id))
      @lock.synchronize do
        next link(blank, id, SET.bind_call(blank, HANDLE, Handle.new)) unless known ||= proxy(id)

        @tallies[id].arrivals += 1
        known
      end
    end

    # Gives a proxy its object.
    def attach(proxy, id) = @lock.synchronize { link(proxy, id, SET.bind_call(proxy, HANDLE, Handle.new)) }

    # Points a proxy from an earlier process at its counterpart in this one. It may be frozen, so it keeps its Handle.
    def rebind(proxy, id)
      handle = proxy && Handles.of(proxy)
      handle && !handle.home.equal?(@home) ? @lock.synchronize { link(proxy, id, handle) } : discard(id)
    end

    # Counts an arrival that nobody will use.
    def discard(id)
      @dropped << Tally.new(id, 0, @dropped)
    end

    # The `[id, count]` pairs to send, or nil.
    def take_releases
      return if @dropped.empty?

      @lock.synchronize do
        @dropped.shift(@dropped.size).map do |tally|
          @tallies.delete(tally.id) if @tallies[tally.id].equal?(tally)
          [tally.id, tally.arrivals]
        end
      end
    end

    private

    def link(proxy, id, handle)
      tally = @tallies[id] = Tally.new(id, @serial += 1, @dropped)
      handle.id = id
      handle.home = @home
      handle.expendable = Exception === proxy
      ObjectSpace.define_finalizer(handle, tally)
      @proxies[tally.serial] = proxy
      proxy
    end
  end
end
