# frozen_string_literal: true

require_relative "chunk"
require_relative "routine"

module Zoisite
  module CrystalRuby
    # A method whose body is Crystal. Ruby reaches it through an entry, which has the same parameters.
    class Crystallized < Routine
      # `check` types the method without running it.
      Entries = Struct.new(:call, :check)

      def initialize(owner, method, singleton, options)
        super
        @body = Chunk.new(owner, signature.body, subject, raw: options.raw)
      end

      def write_requires(listing, folder) = @body.write_requires(listing, folder)

      def write(listing, program)
        aliases = {}.compare_by_identity
        listing.inside(NamedClass.openings(owner), origin) do
          write_aliases(listing, aliases, program)
          listing.add(header(block_parameter(&:to_s)), origin)
          @body.quote(listing)
          listing.add("end", origin)
        end
        Entries.new(write_entry(listing, aliases, program), write_check(listing, aliases))
      end

      def call(receiver, args, keywords, block)
        program = library.program
        entries = program.entries_of(key) or raise Error, "#{subject} is no longer in #{file.path}"
        args, keywords = packed(args, keywords, program)
        keywords[:crystalruby_self] = receiver.__send__(:cell_in, program) if on_instance?
        keywords[:crystalruby_host] = program.host if program.host
        value = program.call(entries.call, args, keywords, converting(block, program, :unpack, :pack), exclusive: !@options.async)
        (result || Type::UNKNOWN).unpack(value, program)
      end

      private

      # As in Ruby, keywords that name no parameter are a Hash.
      def packed(args, keywords, program)
        if keywords.any? && args.size < signature.positional.size && keywords.none? { |key, _| signature.keyword?(key) }
          return packed([*args, keywords], {}, program)
        end

        check_count(args.size) if keywords.empty?
        [args.each_with_index.map { |arg, index| signature.type_at(index).pack(arg, program) },
         keywords.to_h { |key, value| [key, signature.type_named(key).pack(value, program)] }]
      end

      # The entry stands outside the owner, where a type's name may mean nothing.
      def write_aliases(listing, aliases, program)
        [*signature.parameters.filter_map(&:type), *signature.block_type&.args].each do |type|
          name = "CrystalRubyType#{program.next_number}"
          listing.add("alias #{name} = #{type}", origin)
          aliases[type] = "#{NamedClass.path_of(owner)}::#{name}"
        end
      end

      def takes_block? = signature.block_type || signature.block_name || signature.body.yields?

      def block_parameter(&)
        type = signature.block_type
        "&#{signature.block_name}#{" : Proc(#{type.args.map(&).join(", ")})" if type}" if takes_block?
      end

      def write_entry(listing, aliases, program)
        extra = [*("crystalruby_self : #{NamedClass.path_of(owner)}" if on_instance?),
                 *("crystalruby_host : ::Anyolite::RbRef" if program.host)]
        parameters = [*parameter_list(extra, &aliases), *block_parameter(&aliases)].join(", ")
        listing.entry(subject, parameters, "#{"::CrystalRuby.host = crystalruby_host\n" if program.host}#{invocation}#{relay}", origin)
      end

      def invocation
        args = signature.parameters.map do |parameter|
          by_name = parameter.prefix.empty? && !signature.positional.include?(parameter)
          "#{by_name ? "#{parameter.name}: " : parameter.prefix}#{parameter.name}"
        end
        target = if on_instance?
                   "crystalruby_self."
                 else
                   "#{NamedClass.path_of(owner)}#{owner.equal?(Object) ? "::" : "."}"
                 end
        "#{target}#{name}(#{[*args, *signature.block_name&.then { |block| "&#{block}" }].join(", ")})"
      end

      def relay
        return if signature.block_name || !takes_block?

        items = signature.block_type ? Array.new(signature.block_type.args.size - 1) { |index| "__item#{index}" }.join(", ") : "*__items"
        items.empty? ? " { yield }" : " { |#{items}| yield #{items} }"
      end

      def checkable? = signature.parameters.all?(&:type) && (!takes_block? || (signature.block_type && !signature.block_name))

      def write_check(listing, aliases)
        return unless checkable?

        lines = signature.parameters.map { |parameter| "#{parameter.name} = uninitialized #{aliases[parameter.type]}" }
        lines << "crystalruby_self = uninitialized #{NamedClass.path_of(owner)}" if on_instance?
        lines << "__result = uninitialized #{aliases[signature.block_type.args.last]}" if takes_block?
        listing.entry(subject, "", "typeof(begin\n#{lines.join("\n")}\n#{invocation}#{" { __result }" if takes_block?}\nend)\nnil")
      end
    end
  end
end
