# frozen_string_literal: true

require "monitor"
require_relative "program"
require_relative "shards"

module Zoisite
  module CrystalRuby
    # The pieces of Crystal that are compiled together. A change to them makes the next call load a new program.
    class Library
      DEFAULT = "crystalruby"
      LOCK = Monitor.new

      @all = {}

      class << self
        def [](name) = @all[name.to_s] || LOCK.synchronize { @all[name.to_s] ||= new(name.to_s) }
        def all = @all.values
        def bridge = @bridge ||= Bridge.new
      end

      def initialize(name)
        @shards = Shards.new(name)
        @pieces = {}
      end

      # A piece takes the place of one with its key, and of all that came from an older version of its file.
      def add(piece)
        change do
          @pieces.select! { |_, other| other.file.real_path != piece.file.real_path || RubyFile.current?(other.file) }
          check_twin(piece, @pieces[piece.key])
          @pieces[piece.key] = piece
        end
      end

      def add_shard(name, options) = change { @shards.add(name, options) }
      def invalidate = change { nil }

      def program
        @program || LOCK.synchronize { @program ||= load }
      end

      private

      def check_twin(piece, other)
        return unless other.is_a?(Routine) && other.singleton? != piece.singleton?

        raise DefinitionError, "#{piece.subject}: an instance method and a singleton method of one name would be one method in Crystal"
      end

      def change
        LOCK.synchronize do
          yield
          @program = nil
        end
      end

      # A file that is loaded again unchanged leaves Crystal's state as it is.
      def load
        fresh = Program.new(@pieces.values, @shards)
        @loaded = fresh.tap { fresh.load(Library.bridge, @loaded) }
      end
    end
  end
end
