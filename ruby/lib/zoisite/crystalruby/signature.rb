# frozen_string_literal: true

require_relative "code"
require_relative "type_reader"

module Zoisite
  module CrystalRuby
    # What a Ruby `def` says: its parameters, with the types that stand as keyword defaults, and its body.
    class Signature
      # `prefix` is "*", "**" or "". A keyword that has a type may also go by position, and one without may not.
      Parameter = Struct.new(:name, :prefix, :type, :default, :keyword) do
        def named_only? = keyword && !type
      end

      # The types given as `returns:` and `yield:`, and the name after `&`.
      attr_reader :result, :block_type, :block_name
      attr_reader :parameters, :body, :line

      # Whether the `def` stands among the arguments of a call.
      def self.argument?(method)
        file, range = RubyFile.locate(method)
        return false unless file && range.begin.positive?

        %i[ident comma lparen].include?(file.tokens[range.begin - 1].type)
      end

      def initialize(method, scopes, subject)
        @scopes = scopes
        @subject = subject
        @file, range = RubyFile.locate(method)
        tokens = @file ? @file.tokens[range] : []
        rest = after_name(tokens, method.original_name) or Code.no_source(subject)
        @line = tokens.first.line
        list = rest.first.type == :lparen ? parenthesized(rest) : bare(rest)
        @parameters = split(list).filter_map { |written| read_parameter(*written) }
        @body = read_body(rest)
      end

      # The parameters that an argument can reach by position.
      def positional
        @positional ||= parameters.take_while do |parameter|
          parameter.prefix.empty? && !parameter.named_only? && !(parameter.type && parameters.any? { |other| optional?(other) })
        end
      end

      # How many arguments may go by position.
      def counts
        @counts ||= (positional.count { |parameter| !parameter.default })..(positional.size if parameters.none? do |each|
                                                                                                 each.prefix == "*"
                                                                                               end)
      end

      def type_at(index) = positional[index]&.type || Type::UNKNOWN
      def type_named(name) = parameters.find { |parameter| parameter.name == name.to_s }&.type || Type::UNKNOWN
      def keyword?(name) = parameters.any? { |parameter| parameter.name == name.to_s || parameter.prefix == "**" }

      private

      def optional?(parameter) = parameter.default && !parameter.keyword

      def after_name(tokens, name)
        at = tokens[2]&.type == :period || tokens[2]&.is?(:op, "::") ? 3 : 1
        tokens.drop(at + 1) if tokens.size > at + 1 && tokens.first.is?(:kw, "def") && tokens[at].text == name.name.encode(Encoding::UTF_8)
      end

      # These two take the list from the front of `rest`.
      def parenthesized(rest)
        depth = 0
        rest.shift(rest.index { |token| (depth += token.depth_change).zero? } + 1)[1...-1]
      end

      def bare(rest)
        return [] if rest.first.is?(:op, "=")

        depth = 0
        count = [nil, *rest].each_cons(2).find_index do |before, token|
          continues = token.type == :comment && %i[comma op comment].include?(before&.type)
          (depth += token.depth_change).zero? && token.separator? && !continues
        end
        rest.shift(count)
      end

      def split(list)
        depth = 0
        groups = list.reject(&:separator?).slice_after { |token| (depth += token.depth_change).zero? && token.type == :comma }
        groups.map { |group| group.last.type == :comma ? group[0...-1] : group }
      end

      def read_parameter(first, *rest)
        return read_keyword(first.text.chop, rest) if first.type == :label
        return Parameter.new(first.text, "", nil, rest.empty? ? nil : @file.text_of(rest.drop(1))) if first.type == :ident
        return read_prefixed(first.text, rest.first.text) if first.type == :op && rest.first&.type == :ident

        raise DefinitionError, "#{@subject}: Crystal has no parameter like `#{@file.text_of([first, *rest])}`"
      end

      def read_prefixed(prefix, name)
        return Parameter.new(name, prefix) unless prefix == "&"

        @block_name = name
        nil
      end

      def read_keyword(name, tokens)
        typed = tokens.any? && (%i[const symbeg].include?(tokens.first.type) || tokens.first.is?(:op, "::") || union?(tokens))
        return Parameter.new(name, "", nil, tokens.empty? ? nil : @file.text_of(tokens), true) unless typed

        type = TypeReader.new(tokens, @scopes, @subject).read
        case name
        when "returns" then @result = type
        when "yield" then @block_type = proc_type(type)
        else return Parameter.new(name, "", type, nil, true)
        end
        nil
      end

      def union?(tokens) = tokens.any? { |token| token.is?(:op, "|") } && tokens.any? { |token| token.type == :const }

      def proc_type(type)
        return type if type.name == "Proc" && type.args.any?

        raise DefinitionError, "#{@subject}: `yield:` takes a type such as Proc(Int32, Nil), not #{type}"
      end

      def read_body(rest)
        return Code.new(@file, rest.first.to, rest.last.to, @subject) if rest.first.is?(:op, "=")

        rest.last.is?(:kw, "end") ? Code.new(@file, rest.first.from, rest.last.from, @subject) : Code.no_source(@subject)
      end
    end
  end
end
