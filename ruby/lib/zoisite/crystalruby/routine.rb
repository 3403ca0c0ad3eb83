# frozen_string_literal: true

require_relative "listing"
require_relative "signature"

module Zoisite
  module CrystalRuby
    # A method that both languages can call. A subclass says which of them has its body.
    #
    # In Crystal it is a function of its owner, or an instance method if the owner is a named type.
    class Routine
      # What `crystallize` or `expose_to_crystal` was given. `result` is a Symbol or a lambda.
      Options = Struct.new(:result, :library, :raw, :async, :wrapper, keyword_init: true)

      attr_reader :owner, :name, :subject, :signature, :result

      # `method` is the UnboundMethod that Ruby has just defined, on the owner's singleton class if `singleton`.
      def initialize(owner, method, singleton, options)
        @owner = owner
        @method = method
        @name = method.name
        @singleton = singleton
        @options = options
        @subject = if owner.equal?(Object)
                     name.name
                   else
                     "#{owner}#{singleton || !owner.is_a?(Class) ? "." : "#"}#{name}"
                   end
        @signature = Signature.new(method, NamedClass.nesting(owner).reverse, subject)
        @result = signature.result || given_result
      end

      def key = [owner.name || owner, name, on_instance?]
      def singleton? = @singleton
      def file = signature.body.file
      def write_requires(_listing, _folder) = nil

      # Takes the place of Ruby's method. One of a module or an ordinary class can also be called on that, unless it is private.
      def install
        define_in(@singleton ? owner.singleton_class : owner)
        return if @singleton || on_instance? || owner.equal?(Object) || owner.private_method_defined?(name, false)

        define_in(owner.singleton_class, :public) if !owner.respond_to?(name) || Hooks.ours?(Hooks.unwrapped(owner.singleton_class, name))
      end

      # `module_function` copies Ruby's method only after this has taken its place.
      def replace_copy(copy) = (define_in(owner.singleton_class) if copy.source_location == @method.source_location)

      private

      def library = Library[@options.library]
      def on_instance? = !@singleton && (owner < Named || false)
      def origin = Listing::Origin.new(file.path, signature.line, subject)

      def given_result
        case (given = @options.result)
        when nil then nil
        when Symbol then TypeReader.shorthand(given, subject)
        when Proc then TypeReader.in_block(given, "the result type of #{subject}")
        else raise DefinitionError, "#{subject}: a result type is a symbol such as :int32 or a lambda such as -> { Int32 }, not #{given}"
        end
      end

      def check_count(given)
        counts = signature.counts
        return if counts.cover?(given)

        expected = counts.end ? [counts.begin, counts.end].uniq.join("..") : "#{counts.begin}+"
        raise ArgumentError, "#{subject}: wrong number of arguments (given #{given}, expected #{expected})"
      end

      def define_in(mod, visibility = %i[private protected].find { |kind| mod.__send__(:"#{kind}_method_defined?", name, false) })
        routine = self
        body = proc { |*args, **keywords, &block| routine.call(self, args, keywords, block) }
        Hooks.redefine(mod, name, body, @options.wrapper, visibility || :public)
      end

      # The block gives the text for a parameter's type. `extra` are more parameters, which go by name.
      def parameter_list(extra = [])
        written = lambda do |parameter|
          "#{parameter.prefix}#{parameter.name}#{" : #{yield parameter.type}" if parameter.type}" \
            "#{" = #{parameter.default}" if parameter.default}"
        end
        rest, options = (signature.parameters - signature.positional).partition { |parameter| parameter.prefix != "**" }
        star = "*" unless (rest.empty? && extra.empty?) || rest.first&.prefix == "*"
        [*signature.positional.map(&written), *star, *rest.map(&written), *extra, *options.map(&written)]
      end

      def header(block)
        receiver = "self." unless on_instance? || owner.equal?(Object)
        "def #{receiver}#{name}(#{[*parameter_list(&:to_s), *block].join(", ")})#{" : #{result}" if result}"
      end

      # Makes a block convert what it is given by one of Type's two methods, and its result by the other.
      def converting(block, program, inward, outward)
        return block if block.nil? || Named.classes.empty?

        *inputs, output = signature.block_type&.args
        proc do |*items|
          given = items.zip(inputs).map { |item, type| (type || Type::UNKNOWN).public_send(inward, item, program) }
          block.call(*given).then { |value| output ? output.public_send(outward, value, program) : value }
        end
      end
    end
  end
end
