# frozen_string_literal: true

module Zoisite
  # An object of the bridge whose class has no description, such as one of the hosted Ruby. It forwards every method.
  class RemoteObject
    def self.forward(proxy, name, args, keywords = {}, block = nil)
      MainRactor.check
      Handles.of(proxy).home.slot.supervisor.forward(proxy, name, args, keywords, block)
    end

    # Stands for a proc of the bridge.
    def self.callable
      proxy = ->(*args) { RemoteObject.forward(proxy, "call", args) }
    end

    def method_missing(name, *args, **keywords, &block) = RemoteObject.forward(self, name.name, args, keywords, block)
    def respond_to_missing?(name, _include_private = false) = RemoteObject.forward(self, "respond_to?", [name])
    def inspect = RemoteObject.forward(self, "inspect", [])
    def to_s = RemoteObject.forward(self, "to_s", [])
    def ==(other) = equal?(other) || RemoteObject.forward(self, "==", [other])
  end
end
