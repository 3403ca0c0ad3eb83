# frozen_string_literal: true

module Zoisite
  # Finds the command that starts the bridge: ZOISITE_BIN, then the gem's own, then beside the gem, then on PATH.
  module Executable
    OWN = File.expand_path("../../bridge/dist/zoisite.cjs", __dir__)
    # The gem's place inside the npm package, and a package installed into the gem's folder.
    NEIGHBOURS = ["../../../dist/zoisite.cjs", "../../node_modules/zoisite/dist/zoisite.cjs"].freeze
    IN_PROJECT = "node_modules/zoisite/dist/zoisite.cjs"
    SCRIPT = /\.[cm]?js\z/
    # Crystal programs expect a native stack's depth, and Node by itself uses an eighth of the usual 8 MB.
    STACK_KB = 6000

    class << self
      def command
        file = configured || (OWN if File.file?(OWN)) || installed
        unless file
          raise BridgeMissing, "cannot find the zoisite bridge: `npm install` zoisite's package, here or with --global, " \
                               "or set ZOISITE_BIN to its path"
        end
        SCRIPT.match?(File.realpath(file)) ? [node, *stack_flag, file] : [file]
      end

      # The gem's own bridge has no ruby.wasm. It finds the one of the project, or of an installed zoisite package.
      def environment(command)
        return {} unless command.last == OWN

        package = installed&.then { |file| File.expand_path("../..", File.realpath(file)) }
        folders = [File.expand_path("node_modules"), *([File.join(package, "node_modules"), File.dirname(package)] if package)]
        { "NODE_PATH" => [*ENV.fetch("NODE_PATH", nil), *folders].join(File::PATH_SEPARATOR) }
      end

      private

      def installed = beside_gem || on_path("zoisite") || in_project

      def configured
        name = ENV.fetch("ZOISITE_BIN", "")
        return if name.empty?

        file = File.file?(name) ? File.expand_path(name) : on_path(name)
        return file if file && (SCRIPT.match?(file) || File.executable?(file))

        raise BridgeMissing, "ZOISITE_BIN is #{name.inspect}, which is neither an executable nor a .js file: " \
                             "correct it, or unset it and `npm install` zoisite's package"
      end

      def beside_gem
        NEIGHBOURS.map { |file| File.expand_path(file, __dir__) }.find { |file| File.file?(file) }
      end

      def in_project
        File.expand_path(IN_PROJECT) if File.file?(IN_PROJECT)
      end

      def stack_flag
        "--stack-size=#{STACK_KB}" if Process.getrlimit(:STACK).first > (STACK_KB + 1024) * 1024
      end

      def node
        on_path("node") || raise(BridgeMissing, "cannot find `node` on PATH: install Node.js 20 or later")
      end

      def on_path(name)
        extensions = ["", *ENV.fetch("PATHEXT", "").split(";")]
        folders = ENV.fetch("PATH", "").split(File::PATH_SEPARATOR).reject(&:empty?)
        files = folders.product(extensions).map { |folder, extension| File.expand_path(name + extension, folder) }
        files.find { |file| File.file?(file) && File.executable?(file) }
      end
    end
  end
end
