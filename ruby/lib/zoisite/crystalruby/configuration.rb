# frozen_string_literal: true

module Zoisite
  module CrystalRuby
    # What `CrystalRuby.configure` yields. Only `crystal_src_dir`, where shards are installed, has a meaning here.
    class Configuration
      FILE = "crystalruby.yaml"
      DEFAULTS = {
        crystal_src_dir: "./crystalruby", crystal_codegen_dir: "generated", crystal_main_file: "main.cr", crystal_lib_name: "crlib",
        crystal_missing_ignore: false, debug: true, verbose: false, colorize_log_output: false, log_level: :info, single_thread_mode: false
      }.freeze

      attr_accessor(*DEFAULTS.keys)

      def initialize
        DEFAULTS.merge(from_file.slice(*DEFAULTS.keys)).each { |name, value| public_send("#{name}=", value) }
      end

      private

      def from_file
        return {} unless File.file?(FILE)

        require "yaml"
        settings = YAML.safe_load_file(FILE, permitted_classes: [Symbol], symbolize_names: true) || {}
        settings.is_a?(Hash) ? settings : raise(Error, "#{FILE} must hold a mapping of settings")
      end
    end
  end
end
