# frozen_string_literal: true

require_relative "exceptions"
require_relative "records"

module Zoisite
  # The bodies of the methods that call the bridge. Each holds only a Type and a name, so Ractors can share it.
  module Forwarders
    class << self
      def for(type, name, side, enumerates)
        shape = type.description["record"]
        body = case side
               when :instance then (Records.local_method(name, shape) if shape) || call(type, -name, false, enumerates)
               when :class then call(type, -name, true, enumerates)
               when :constructor then shape ? record_constructor(type) : constructor(type)
               when :copy then copier(type)
               end
        Ractor.make_shareable(body)
      end

      private

      def call(type, name, on_type, enumerates)
        return enumerating(type, name, on_type) if enumerates

        proc { |*args, **keywords, &block| type.supervisor.forward(on_type ? type : self, name, args, keywords, block) }
      end

      def enumerating(type, name, on_type)
        proc do |*args, **keywords, &block|
          next enum_for(name, *args, **keywords) unless block # rubocop:disable Lint/ToEnumArguments

          type.supervisor.forward(on_type ? type : self, name, args, keywords, block, true)
        end
      end

      def constructor(type)
        proc do |*args, **keywords, &block|
          type.supervisor.construct(self, type, "new", args, keywords, block)
          Exceptions.complete(self)
        end
      end

      def record_constructor(type)
        proc do |*args, **keywords, &block|
          supervisor = type.supervisor
          @__zoisite_fields = (type.layout.fields_for(args, keywords) unless block) ||
                              Records.fields_of(supervisor.forward(type, "new", args, keywords, block))
        end
      end

      # Ruby copies an exception to give it another message.
      def copier(type)
        proc { |original| Exception === self ? super(original) : type.supervisor.construct(self, original, "dup", [], {}, nil) }
      end
    end
  end
end
