# frozen_string_literal: true

require "json"

module Zoisite
  module CrystalRuby
    # The shards of one library. They are installed in a folder of its own, where its program is then written.
    class Shards
      def initialize(library)
        @library = library
        @dependencies = {}
      end

      def add(name, options)
        options = options.to_h { |key, value| [key.to_s, key.to_s == "path" ? File.expand_path(value) : value.to_s] }
        @dependencies[name.to_s] = options
      end

      # What a relative `require` of the program starts from.
      def source_folder = @dependencies.empty? ? Dir.pwd : folder
      def write_requires(listing) = @dependencies.each_key { |name| listing.add("require #{Listing.string(name)}") }
      def stale? = @dependencies.any? && !(File.file?(receipt) && File.read(receipt, encoding: Encoding::UTF_8) == manifest)

      # Gives the file that now holds the program, or nil if there are no shards and so no need of one.
      def install_with(text)
        return if @dependencies.empty?

        require "digest"
        require "fileutils"
        FileUtils.mkdir_p(folder)
        File.open(File.join(folder, ".lock"), "w") do |lock|
          lock.flock(File::LOCK_EX)
          install if stale?
          File.join(folder, "program-#{Digest::SHA256.hexdigest(text)[0, 16]}.cr").tap do |file|
            File.write(file, text) unless File.file?(file)
          end
        end
      end

      private

      def folder
        name = @library.gsub(/[^\w-]/) { |character| "%#{character.unpack1("H*")}" }
        File.expand_path(File.join(CrystalRuby.config.crystal_src_dir, name))
      end

      # A copy of the manifest that was last installed.
      def receipt = File.join(folder, "lib", ".installed.yml")

      # JSON is YAML too.
      def manifest = "#{JSON.pretty_generate({ "name" => "crystalruby", "version" => "0.1.0", "dependencies" => @dependencies })}\n"

      def install
        require "open3"
        File.write(File.join(folder, "shard.yml"), manifest)
        _, errors, status = Open3.capture3(*Executable.command, "install", chdir: folder)
        raise ShardError, "cannot install #{@dependencies.keys.join(", ")}: #{errors.strip.delete_prefix("Error: ")}" unless status.success?

        File.write(receipt, manifest)
      end
    end
  end
end
