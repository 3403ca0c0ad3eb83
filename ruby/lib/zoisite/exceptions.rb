# frozen_string_literal: true

require_relative "errors"

module Zoisite
  # Makes a library's exception classes real ones of Ruby's. An instance is a proxy too, but all that Ruby asks of an
  # exception is answered here, since it is often asked when the bridge is gone.
  module Exceptions
    INITIALIZE = Exception.instance_method(:initialize)
    OWN_CLASS_METHODS = %w[exception ===].freeze
    OWN_METHODS = %w[message cause backtrace exception to_s inspect full_message == hash].freeze

    class << self
      # Changes a description to that of a subclass of one of Ruby's exceptions.
      def adapt(description)
        description.merge("root" => ExceptionClass.named(description["rubyClass"], untrusted: true), "copyable" => true,
                          "instanceMethods" => without(description["instanceMethods"], OWN_METHODS),
                          "classMethods" => without(description["classMethods"], OWN_CLASS_METHODS))
      end

      # Gives a proxy that is an exception its message, which came with it if it was raised.
      def complete(proxy, json = {})
        return unless Exception === proxy && !proxy.frozen?

        type = Type.of(proxy.class)
        proxy.instance_variable_set(:@crystal_class, json["class"] || type.description["name"])
        INITIALIZE.bind_call(proxy, json["message"] || type.supervisor.forward(proxy, "message", [], {}, nil))
      end

      private

      def without(methods, names) = methods.reject { |method| names.include?(method["name"]) }
    end
  end
end
