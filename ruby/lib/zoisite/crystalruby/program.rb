# frozen_string_literal: true

require_relative "listing"
require_relative "named_class"

module Zoisite
  module CrystalRuby
    # One version of a library, written out as Crystal and loaded into the bridge.
    class Program
      HOST = <<~CRYSTAL
        module CrystalRuby
          @@host : ::Anyolite::RbRef?

          def self.host=(@@host : ::Anyolite::RbRef)
          end

          def self.host : ::Anyolite::RbRef
            @@host || raise "an exposed Ruby method cannot be called while the library loads: call it from a crystallized method"
          end
        end
      CRYSTAL
      # What lasts for as long as the text stays the same. `gate` is held while a method that is not async runs.
      Running = Struct.new(:text, :file_name, :functions, :gate, :instances)

      # The object that has the exposed methods, if there are any.
      attr_reader :host
      attr_reader :running

      def initialize(pieces, shards)
        @shards = shards
        @listing = Listing.new
        @count = 0
        @host = Object.new if pieces.any?(Exposed)
        shards.write_requires(@listing)
        pieces.each { |piece| piece.write_requires(@listing, shards.source_folder) }
        @listing.add("module #{Listing::ENTRIES}\nend\n#{HOST if @host}")
        @named = NamedClass.write_all(@listing)
        @entries = pieces.to_h { |piece| [piece.key, piece.write(@listing, self)] }
      end

      def next_number = @count += 1
      def entries_of(key) = @entries[key]
      def named_class(klass) = @named[NamedClass.path_of(klass)]

      def load(bridge, previous)
        text = @listing.text
        @running = previous&.running&.text == text && !@shards.stale? ? previous.running : start(bridge, text)
        @listing.file_name = @running.file_name
      end

      def check = @entries.each_value { |entries| call(entries.check) if entries.is_a?(Crystallized::Entries) && entries.check }

      def call(entry, args = [], keywords = {}, block = nil, exclusive: false)
        gate = @running.gate
        return @running.functions.__send__(entry, *args, **keywords, &block) if !exclusive || gate.owned?

        relay = block && proc { |*items| unlocked { block.call(*items) } }
        gate.synchronize { @running.functions.__send__(entry, *args, **keywords, &relay) }
      rescue ForeignError, CompileError, ArgumentError => e
        raise @listing.translate(e), cause: e.cause
      end

      # Ruby code that Crystal calls may use the library from any thread or fiber.
      def unlocked
        gate = @running.gate
        return yield unless gate.owned?

        begin
          gate.unlock
          yield
        ensure
          gate.lock
        end
      end

      # The Ruby object for a Crystal instance of a named type, or nil for any other value.
      def instance_for(cell)
        type = Kernel.instance_method(:class).bind_call(cell)
        named = @named["::#{type.name}"] if type.is_a?(Definer::Named)
        named && (@running.instances[cell] || named.klass.allocate.tap { |instance| instance.__send__(:move_to, self, cell) })
      end

      private

      def start(bridge, text)
        file = @shards.install_with(text)
        @listing.file_name = name = file ? File.basename(file) : "(source)"
        file ? bridge.load(file) : bridge.load_source(text)
        Running.new(text, name, bridge.constant(Listing::ENTRIES), Mutex.new, ObjectSpace::WeakMap.new)
      rescue ForeignError, CompileError => e
        raise @listing.translate(e), cause: e.cause
      end
    end
  end
end
