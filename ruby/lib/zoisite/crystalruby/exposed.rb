# frozen_string_literal: true

require_relative "routine"

module Zoisite
  module CrystalRuby
    # A Ruby method that Crystal may call. Crystal gets a method of that name, which sends the call to the program's host.
    class Exposed < Routine
      def initialize(owner, method, singleton, options)
        super
        return if signature.positional.size == signature.parameters.size

        raise DefinitionError, "#{subject}: each parameter of an exposed method must be a plain one, or a keyword with a type"
      end

      def write(listing, program)
        routine = self
        program.host.define_singleton_method(subject) { |*args, &block| routine.serve(program, args, block) }
        type = signature.block_type
        operands = [on_instance? ? "self" : "nil", *signature.parameters.map(&:name)].join(", ")
        call = ["::CrystalRuby.host", Listing.string(subject), "{#{operands}}", *("block: __block" if type),
                *("cast_to: #{result}" if result)]
        listing.inside(NamedClass.openings(owner), origin) do
          listing.add("#{header(type && "&__block : #{type}")}\n::Anyolite.call_rb_method_of_object(#{call.join(", ")})\nend", origin)
        end
        nil
      end

      def serve(program, (instance, *args), block)
        receiver = on_instance? ? program.instance_for(instance) : default_receiver
        args = args.each_with_index.map { |arg, index| signature.type_at(index).unpack(arg, program) }
        block &&= converting(block, program, :pack, :unpack)
        value = program.unlocked { receiver.__send__(name, *args, &block) }
        result&.name == "Nil" ? nil : (result || Type::UNKNOWN).pack(value, program)
      end

      # Every keyword is given, so that Ruby evaluates none of the types.
      def call(receiver, args, keywords, block)
        check_count(args.size + keywords.size)
        names = signature.parameters.select(&:keyword).map { |parameter| parameter.name.to_sym } - keywords.keys
        given = unused_keywords.merge(keywords)
        receiver = default_receiver if receiver.equal?(owner)
        @method.bind_call(receiver, *args.first(args.size - names.size), **names.zip(args.last(names.size)).to_h, **given, &block)
      end

      private

      def unused_keywords = { returns: signature.result, yield: signature.block_type }.compact.transform_values { nil }

      # Crystal has no instance of an ordinary class to call it on.
      def default_receiver
        return TOPLEVEL_BINDING.receiver if owner.equal?(Object)

        @singleton || !owner.is_a?(Class) ? owner : @default_receiver ||= owner.allocate
      end
    end
  end
end
