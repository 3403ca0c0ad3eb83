# frozen_string_literal: true

require_relative "listing"

module Zoisite
  module CrystalRuby
    # The Crystal of one `crystal` block or method body, and the module that it belongs to.
    class Chunk
      attr_reader :owner, :file, :origin

      def initialize(owner, code, subject, raw:)
        @owner = owner
        @file = code.file
        @text, line, @requires = code.crystal(raw:)
        @origin = Listing::Origin.new(file.path, line, subject)
      end

      def key = [owner.name || owner, file.real_path, origin.line, @text]
      def write(listing, _program) = listing.inside(NamedClass.openings(owner), origin) { quote(listing) }
      def quote(listing) = listing.quote(@text, origin)

      # A relative path starts at the Ruby file, and Crystal's at `folder`.
      def write_requires(listing, folder)
        @requires.each do |path, line|
          path = relative(File.expand_path(path, File.dirname(file.real_path)), folder) if path.start_with?(".")
          listing.add("require #{Listing.string(path)}", Listing::Origin.new(file.path, line, origin.subject))
        end
      end

      private

      def relative(path, folder)
        require "pathname"
        "./#{Pathname.new(path).relative_path_from(folder)}"
      end
    end
  end
end
