# frozen_string_literal: true

require_relative "code"
require_relative "type"

module Zoisite
  module CrystalRuby
    # Reads a type from Ruby's tokens. Ruby never evaluates it, so `Int32` and its kin need not exist there.
    class TypeReader
      SHORTHANDS = {
        "Int8" => %i[char int8], "UInt8" => %i[uchar uint8], "Int16" => %i[short int16], "UInt16" => %i[ushort uint16],
        "Int32" => %i[int int32], "UInt32" => %i[uint uint32], "Int64" => %i[long long_long int64],
        "UInt64" => %i[ulong ulong_long uint64], "Float32" => %i[float float32], "Float64" => %i[double float64],
        "Bool" => %i[bool], "Nil" => %i[void], "String" => %i[string], "Pointer" => %i[pointer]
      }.flat_map { |name, symbols| symbols.product([name]) }.to_h.freeze
      # A container cannot hold an abstract number.
      SPELLINGS = { "Int" => "Int64", "Float" => "Float64", "Void" => "Nil" }.freeze

      class << self
        def shorthand(symbol, subject)
          name = SHORTHANDS.fetch(symbol) { raise DefinitionError, "#{subject}: #{symbol.inspect} is not the name of a type" }
          Type.new(allowed(name, subject))
        end

        def in_block(block, subject)
          code = Code.of_block(block, subject)
          new(code.tokens, block.binding.eval("::Module.nesting", __FILE__, __LINE__), subject).read
        end

        def allowed(name, subject)
          name == "Pointer" ? raise(DefinitionError, "#{subject}: pointers are not supported, since there is no raw memory here") : name
        end
      end

      # `scopes` are the modules whose constants may name a type, innermost first.
      def initialize(tokens, scopes, subject)
        @written = tokens.reject(&:separator?)
        @tokens = @written.dup
        @scopes = [*scopes, Object]
        @subject = subject
      end

      def read = union.tap { refuse unless @tokens.empty? }

      private

      def take(type, text = nil) = (@tokens.shift if @tokens.first&.type == type && (text.nil? || @tokens.first.text == text))
      def refuse = raise(DefinitionError, "#{@subject}: `#{@written.map(&:text).join}` is not a type")

      def union
        members = [member]
        members << member while take(:op, "|")
        members.size == 1 ? members.first : Type.new("Union", members)
      end

      def member
        return TypeReader.shorthand((@tokens.shift || refuse).text.to_sym, @subject) if take(:symbeg)
        return Type.new("Nil") if take(:kw, "nil")
        return union.tap { take(:rparen) || refuse } if take(:lparen)

        name = path
        take(:lparen) ? generic(name) : Type.new(SPELLINGS.fetch(name, name), named: named_class(name))
      end

      def path
        name = "#{take(:op, "::")&.text}#{(take(:const) || refuse).text}"
        name += "::#{(take(:const) || refuse).text}" while take(:op, "::")
        TypeReader.allowed(name, @subject)
      end

      def generic(name)
        labels = []
        args = []
        until take(:rparen)
          take(:label)&.then { |label| labels << label.text.chop }
          args << union
          refuse unless take(:comma) || @tokens.first&.type == :rparen
        end
        refuse unless labels.empty? || labels.size == args.size
        Type.new(name, args, labels:)
      end

      def named_class(name)
        return if Type::DATA.include?(name)

        found = @scopes.find { |scope| scope.const_defined?(name, false) }&.const_get(name, false)
        found if Class === found && found < Named
      end
    end
  end
end
