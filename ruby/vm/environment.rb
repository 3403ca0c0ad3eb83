# frozen_string_literal: true

module Zoisite
  # The embedded VM's side of the bridge. This file starts and ends an interpreter and runs code in it.
  module VM
    Compiler = RubyVM::InstructionSequence
    GLOBAL_NAME = %r{\A\$(?:[[:word:]]+|-\w|[~*$?!@/\\;,.=:<>"&`'+])\z}

    @exit_hooks = []
    @global_accessors = {}

    class << self
      attr_reader :exit_hooks

      def start(directory, variables, arguments, load_paths)
        Dir.chdir(directory)
        variables.each { |name, value| ENV[name] = value unless name.empty? || name.include?("=") }
        ARGV.replace(arguments)
        $LOAD_PATH.unshift(*load_paths, *ENV.fetch("RUBYLIB", "").split(":"))
      end

      # Runs every hook. An error among them is reported in preference to a later `exit`.
      def finish
        failure = nil
        until exit_hooks.empty?
          begin
            run_hook(exit_hooks.pop)
          rescue Exception => e # rubocop:disable Lint/RescueException
            failure = e if failure.nil? || failure.is_a?(SystemExit)
          end
        end
        Thread.zoisite_finish
        raise failure if failure
      end

      def evaluate(source, file, path) = Compiler.compile(source, file, path).eval

      def run_main(source, file, path)
        $PROGRAM_NAME = file
        _, marker, data = source.b.partition(/^__END__\r?(?:\n|\z)/)
        unless marker.empty?
          require "stringio"
          Object.const_set(:DATA, StringIO.new(data.force_encoding(Encoding::UTF_8)))
        end
        evaluate(source, file, path)
      rescue Exception => e # rubocop:disable Lint/RescueException
        raise @main_failure = e
      end

      def constant(name) = Object.const_get(name)
      def get_global(name) = global_accessor(name, "-> { #{name} }").call
      def set_global(name, value) = global_accessor(name, "->(value) { #{name} = value }").call(value)

      private

      # A hook finds what ended the main script in $!.
      def run_hook(hook)
        return hook.call unless @main_failure

        begin
          raise @main_failure
        rescue Exception # rubocop:disable Lint/RescueException
          hook.call
        end
      end

      # Ruby has no way to reach a global by name but to compile it.
      def global_accessor(name, source)
        raise NameError, "#{name.inspect} is not allowed as a global variable name" unless GLOBAL_NAME.match?(name)

        @global_accessors[source] ||= Compiler.compile(source, "#{OWN_FILE}>").eval
      end
    end
  end
end

# Ruby's own hooks run only when its process ends.
module Kernel
  remove_method :at_exit
  singleton_class.remove_method :at_exit

  def at_exit(&hook)
    raise ArgumentError, "called without a block" unless hook

    Zoisite::VM.exit_hooks.push(hook).last
  end
  module_function :at_exit
end
