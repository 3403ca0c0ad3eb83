# frozen_string_literal: true

require_relative "ruby_file"

module Zoisite
  module CrystalRuby
    # The body of a Ruby method or block, as Crystal text with the same lines.
    class Code
      Heredoc = Struct.new(:opener, :content_start, :terminator)
      STRING_PARTS = %i[heredoc_beg heredoc_end tstring_beg tstring_content tstring_end].freeze

      class << self
        # `subject` names the block in errors.
        def of_block(block, subject)
          file, range = RubyFile.locate(block)
          tokens = file ? file.tokens[range] : []
          opener = tokens.find { |token| %i[lbrace tlambeg].include?(token.type) || token.is?(:kw, "do") }
          closes = opener && (tokens.last.type == :rbrace || tokens.last.is?(:kw, "end"))
          closes ? new(file, opener.to, tokens.last.from, subject) : no_source(subject)
        end

        def no_source(subject)
          raise DefinitionError, "#{subject}: its source cannot be found. It must be written in a Ruby file, not made by `eval`"
        end
      end

      attr_reader :file, :tokens

      def initialize(file, from, to, subject)
        @file = file
        @from = from
        @to = to
        @subject = subject
        @tokens = file.tokens[file.index_at(from)...file.index_at(to)]
        @heredocs = find_heredocs
      end

      def line = @file.line_at(@from)
      def yields? = @tokens.any? { |token| token.is?(:kw, "yield") }

      # Gives the text, the line of the Ruby file where it starts, and the paths that it requires, each with its line.
      # If `raw`, the body is one string that holds the Crystal.
      def crystal(raw:)
        return [*string_value, []] if raw

        requires = require_statements
        edits = requires.map { |tokens| [tokens.first.from, tokens.last.to, ""] } + heredoc_edits + comment_edits
        indent = " " * @file.text(@file.line_start(line), @from).size
        paths = requires.map { |tokens| tokens.find { |token| token.type == :tstring_content }.then { |path| [path.text, path.line] } }
        [indent + edited(edits), line, paths]
      end

      private

      # The text of a heredoc may come after the end of the body.
      def find_heredocs
        open = []
        found = []
        @file.tokens.drop(@file.index_at(@from)).each do |token|
          break if token.from >= @to && open.empty?

          open << token if token.type == :heredoc_beg && token.from < @to
          next unless token.type == :heredoc_end && (opener = open.shift)

          found << Heredoc.new(opener, [@file.line_start(opener.line + 1), *found.last&.terminator&.to].max, token)
        end
        found
      end

      def spans
        late = @heredocs.select { |heredoc| heredoc.terminator.from >= @to }
        late.empty? ? [@from...@to] : [@from...@to, late.first.content_start...late.last.terminator.to]
      end

      def edited(edits)
        texts = spans.map do |span|
          at = span.begin
          pieces = edits.select { |from, _| span.cover?(from) }.sort.map { |from, to, text| (@file.text(at, from) + text).tap { at = to } }
          pieces.join + @file.text(at, span.end)
        end
        texts.join("\n").gsub("\r\n", "\n")
      end

      # Crystal allows `require` only at the top level.
      def require_statements
        statements = @tokens.slice_after(&:separator?).map { |tokens| tokens.reject(&:separator?) }
        statements.select do |first, *rest|
          first&.is?(:ident, "require") && rest.map(&:type) - %i[lparen rparen] == %i[tstring_beg tstring_content tstring_end]
        end
      end

      def comment_edits = @tokens.select { |token| token.type.start_with?("embdoc") }.map { |token| [token.from, token.to, "\n"] }

      # Crystal has only `<<-`, which removes the terminator's indentation and the last newline. Ruby's other two keep their meaning.
      def heredoc_edits
        @heredocs.reject { |heredoc| heredoc.opener.text.start_with?("<<-") }.flat_map do |heredoc|
          opener, content_start, terminator = heredoc.to_a
          indent = least_indent(@file.text(content_start, terminator.from)) if opener.text.start_with?("<<~")
          name = opener.text.delete_prefix("<<").delete_prefix("~").delete('"')
          [[opener.from, opener.to, %[(<<-#{name} + "\\n")]], [terminator.from, terminator.to, "#{indent}#{terminator.text.lstrip}"]]
        end
      end

      def least_indent(text) = text.lines.reject { |line| line.strip.empty? }.map { |line| line.delete_suffix(line.lstrip) }.min_by(&:size)

      # Each `#{}` is one group, and any other token a group by itself.
      def string_groups
        depth = 0
        tokens = spans.flat_map { |span| @file.tokens[@file.index_at(span.begin)...@file.index_at(span.end)] }
        tokens.slice_after { |token| (depth += token.depth_change).zero? }.reject { |group| group.first.separator? }
      end

      # Ruby reads the escapes, and each `#{}` is left for Crystal.
      def string_value
        inserts, parts = string_groups.partition { |group| group.first.type == :embexpr_beg }
        first = string_opener(parts.map(&:first))
        edits = inserts.map { |group| [group.first.from, group.last.to, "\#{#{@file.text_of(group).dump}}"] }
        [eval(edited(edits)), first.type == :heredoc_beg ? first.line + 1 : first.line] # rubocop:disable Security/Eval -- only a literal
      end

      def string_opener(parts)
        return parts.first if parts.any? && parts.all? { |token| STRING_PARTS.include?(token.type) }

        raise DefinitionError, "#{@subject}: with `raw: true`, the body must be one string or heredoc"
      end
    end
  end
end
