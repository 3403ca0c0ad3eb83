# frozen_string_literal: true

module Zoisite
  module CrystalRuby
    # The text of a Crystal program, with the place in a Ruby file that each line came from.
    class Listing
      # `subject` names the method or block.
      Origin = Struct.new(:path, :line, :subject) do
        def to_s = "#{path}:#{line}"
      end
      # The module whose functions Ruby calls.
      ENTRIES = "CrystalRubyEntries"
      OWN_FOLDER = File.join(__dir__, "")

      def self.string(text) = %("#{text.gsub(%r{[^\w .,?!=<>+*/-]}) { |character| "\\u{#{character.ord.to_s(16)}}" }}")

      # What the compiler calls this text.
      attr_writer :file_name

      def initialize
        @lines = []
        @origins = []
        @entries = {}
      end

      def text = @lines.join("\n")

      # Writes code of our own, all of which stands for one place or for none.
      def add(code, origin = nil) = code.each_line(chomp: true) { |line| push(line, origin) }

      # Writes the user's code, whose lines follow those of its file.
      def quote(code, origin)
        code.each_line(chomp: true).with_index { |line, index| push(line, Origin.new(origin.path, origin.line + index, origin.subject)) }
      end

      # `path` has the openings of the modules and classes, outermost first.
      def inside(path, origin)
        path.each { |opening| add(opening, origin) }
        yield
        path.each { add("end", origin) }
      end

      # Writes a function for Ruby to call, and gives its name. Errors will call it `subject`.
      def entry(subject, parameters, body, origin = nil)
        name = "entry#{@entries.size}"
        @entries[name] = subject
        add("module #{ENTRIES}\ndef self.#{name}(#{parameters})", origin)
        add(body)
        add("end\nend")
        name
      end

      # The error as it would be had the Ruby files been compiled.
      def translate(error)
        return compile_error(error) if error.is_a?(CompileError) && error.diagnostics&.any?

        message = reworded(error.message)
        (message == error.message ? error : error.exception(message)).tap { |found| found.set_backtrace(frames(error)) }
      end

      private

      def push(line, origin)
        @lines << line
        @origins << origin
      end

      def place = @place ||= %r{(?:[^\s(]*(?<=/))?#{Regexp.escape(@file_name)}:(\d+)}
      def origin_at(line) = @origins[line.to_i - 1]

      def reworded(message)
        return message unless message.valid_encoding?

        named = message.gsub(/#{ENTRIES}\.(\w+)/o) { |whole| @entries.fetch(Regexp.last_match(1), whole) }
        named.gsub(place) { |whole| origin_at(Regexp.last_match(1)) || whole }
      end

      def frames(error)
        (error.backtrace || []).filter_map do |frame|
          next if frame.start_with?(OWN_FOLDER) || frame.include?(ENTRIES)

          before, line, after = frame.split(place, 2)
          next frame unless before && line

          origin_at(line)&.then { |origin| "#{origin}#{after}" }
        end
      end

      def origin_of(diagnostic) = (origin_at(diagnostic[:line]) if diagnostic[:file]&.end_with?(@file_name))

      def compile_error(error)
        first = error.diagnostics.find { |diagnostic| diagnostic[:severity] == "error" } || error.diagnostics.first
        line = [origin_of(first) && first[:line], *error.message.scan(place).flatten].find { |number| number && origin_at(number) }
        return error unless line

        found = CompileError.new(report(first, line), diagnostics: error.diagnostics.map { |diagnostic| relocated(diagnostic) })
        found.set_backtrace(["#{origin_at(line)}:in `compile'", *frames(error).grep_v(/\A<internal:|`compile'\z/)])
        found
      end

      def relocated(diagnostic)
        origin_of(diagnostic)&.then { |origin| diagnostic.merge(file: origin.path, line: origin.line) } || diagnostic
      end

      def report(diagnostic, line)
        origin = origin_at(line)
        elsewhere = " (#{diagnostic[:file]}:#{diagnostic[:line]})" if diagnostic[:file] && !diagnostic[:file].end_with?(@file_name)
        summary = "#{origin}: #{origin.subject} does not compile as Crystal: #{reworded(diagnostic[:message])}#{elsewhere}"
        [summary, "  #{@lines[line.to_i - 1].strip}", *diagnostic[:hint]].join("\n")
      end
    end
  end
end
