# frozen_string_literal: true

module Zoisite
  class Subclassing
    # What Crystal holds of a Ruby object, and calls its methods through.
    #
    # The object holds its Crystal half in turn. The embedded Ruby's collector sees such a cycle whole. Across two
    # processes none can, so the bridge has a link let go for as long as nothing in Crystal refers to that half.
    class Link
      CROSSES_PROCESSES = RUBY_PLATFORM !~ /wasi/
      LET_GO = ObjectSpace::WeakMap.new
      SEND = BasicObject.instance_method(:__send__)

      def initialize(object)
        @object = object
        @holds = 1
      end

      def to_proc = ->(sent, args, keywords, block) { call(sent, args, keywords, block) }

      private

      # `sent` is a request of the bridge's own, or else the name of a method.
      def call(sent, args, keywords, block)
        case sent
        when "(let go)" then args.each { |link| link.call("(hold)", [-1], nil, nil) }.clear
        when "(hold)" then hold(args.first)
        else SEND.bind_call(@object || LET_GO[self], sent, *args, **keywords, &block)
        end
      end

      # It counts, since two threads may serve the bridge's requests out of order.
      def hold(change)
        object = @object || LET_GO[self]
        LET_GO[self] = object
        @object = (@holds += change).positive? ? object : nil
        nil
      end
    end
  end
end
