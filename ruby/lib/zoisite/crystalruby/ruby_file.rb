# frozen_string_literal: true

module Zoisite
  module CrystalRuby
    # One version of a Ruby file, as the tokens that Ruby's parser finds in it.
    #
    # Ruby has noted where each method and block starts and ends, so nothing is searched for.
    class RubyFile
      # `from` and `to` are offsets in bytes.
      Token = Struct.new(:type, :text, :line, :from, :to) do
        def is?(kind, word) = type == kind && text == word
        def separator? = %i[nl semicolon comment embdoc_beg embdoc embdoc_end].include?(type)
        def depth_change = DEPTH_CHANGES.fetch(type, 0)
      end
      DEPTH_CHANGES = { lparen: 1, lbracket: 1, lbrace: 1, tlambeg: 1, embexpr_beg: 1,
                        rparen: -1, rbracket: -1, rbrace: -1, embexpr_end: -1 }.freeze
      SPACE = %i[on_sp on_ignored_nl on_ignored_sp].freeze
      BYTE_ORDER_MARK = "\xEF\xBB\xBF".b

      @latest = {}

      class << self
        # The file of a method or block, and the range of its tokens there; nil if it was not read from a file.
        def locate(code)
          compiled = RubyVM::InstructionSequence.of(code) or return
          file = holding(compiled) or return
          [file, file.tokens_between(*compiled.to_a[4][:code_location])]
        end

        def current?(file) = @latest[file.real_path].equal?(file)

        def lex(source)
          return Prism.lex_compat(source).value if prism?

          require "ripper"
          Ripper.lex(source)
        end

        private

        def holding(compiled)
          path = compiled.absolute_path
          return unless path && File.file?(path)

          bytes = File.binread(path)
          @latest[path]&.bytes == bytes ? @latest[path] : @latest[path] = new(compiled.path, path, bytes)
        end

        def prism?
          require "prism" if @prism.nil?
          @prism != false && (@prism = true)
        rescue LoadError
          @prism = false
        end
      end

      attr_reader :path, :real_path, :bytes, :tokens

      def initialize(path, real_path, bytes)
        @path = path
        @real_path = real_path
        @bytes = bytes
        @source = bytes.delete_prefix(BYTE_ORDER_MARK)
        @line_starts = @source.each_line.with_object([0]) { |line, starts| starts << (starts.last + line.bytesize) }
        lexed = RubyFile.lex(@source.dup.force_encoding(Encoding::UTF_8))
        @encoding = lexed.last[2].encoding if lexed.any?
        @tokens = lexed.filter_map { |lexeme| token(*lexeme.to_a) }.sort_by(&:from)
      end

      def text(from, to) = @source.byteslice(from...to).force_encoding(@encoding).encode(Encoding::UTF_8)
      def text_of(tokens) = text(tokens.first.from, tokens.last.to)
      def line_start(line) = @line_starts.fetch(line - 1, @source.bytesize)
      def line_at(offset) = @line_starts.bsearch_index { |start| start > offset } || (@line_starts.size - 1)

      def tokens_between(first_line, first_column, last_line, last_column)
        index_at(offset(first_line, first_column))...index_at(offset(last_line, last_column))
      end

      def index_at(offset) = @tokens.bsearch_index { |token| token.from >= offset } || @tokens.size

      private

      # Prism counts a byte order mark among the columns, and the older parser does not.
      def offset(line, column)
        marked = line == 1 && RUBY_DESCRIPTION.include?("+PRISM")
        line_start(line) + column - (marked ? @bytes.bytesize - @source.bytesize : 0)
      end

      def token((line, column), event, text, _state)
        return if SPACE.include?(event)

        from = line_start(line) + column
        Token.new(event.name.delete_prefix("on_").to_sym, text.encode(Encoding::UTF_8), line, from, from + text.bytesize)
      end
    end
  end
end
