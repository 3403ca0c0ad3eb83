# frozen_string_literal: true

require "rbconfig"

module Zoisite
  # The methods that an object offers to a guest that is not trusted. Shared by the gem and the embedded VM.
  #
  # Ruby and its libraries are full of methods that run code or reach files, so nothing of theirs is offered but a short
  # list. What an object offers is the public methods that the program itself has written for it.
  module Offer
    CLASS_OF = Kernel.instance_method(:class)
    PUBLIC_METHOD = Kernel.instance_method(:public_method)
    PUBLIC_SEND = Kernel.instance_method(:public_send)
    ANY_METHOD = Kernel.instance_method(:method)
    NAME_OF = Module.instance_method(:name)

    # None of these takes the name of a method, a path or code.
    ITERATION = %i[each each_with_index each_slice map flat_map select reject find group_by sort_by min_by max_by
                   first count include? any? all? none? to_a].freeze
    COLLECTION = (ITERATION + %i[== size length empty? delete clear]).freeze
    # By the module that defines them.
    BUILT_IN = {
      "BasicObject" => %i[== != equal?], "Kernel" => %i[<=> eql? hash nil? frozen? to_s], "Comparable" => %i[< <= == > >= between?],
      "Module" => %i[name to_s], "Proc" => %i[call arity], "Method" => %i[call arity], "Exception" => %i[message to_s],
      "Enumerable" => ITERATION, "Enumerator" => %i[each each_with_index next peek size],
      "Array" => COLLECTION + %i[[] []= << fetch last push pop shift unshift],
      "Hash" => COLLECTION + %i[[] []= fetch key? keys values each_pair to_h],
      "Set" => COLLECTION + %i[<< add], "String" => %i[== [] << size length empty? to_s replace],
      "Struct" => %i[== [] each each_pair members to_a to_h], "Data" => %i[== members to_h], "OpenStruct" => %i[== [] each_pair to_h],
      "Logger" => %i[debug info warn error fatal]
    }.freeze
    # Ruby calls these itself, and a program's own `method_missing` is public.
    HOOKS = (BasicObject.private_instance_methods + %i[respond_to_missing? zoisite_offers]).freeze
    private_constant(*constants)

    class << self
      def call(object, name, *args, **keywords, &)
        name = name.to_sym
        return includes?(object, args.first.to_sym) if name == :respond_to?
        return PUBLIC_SEND.bind_call(object, name, *args, **keywords, &) if includes?(object, name)

        class_name = CLASS_OF.bind_call(object)
        # The usual one shows every instance variable.
        return "#<#{class_name}>" if %i[inspect to_s].include?(name)

        raise NoMethodError, "undefined method '#{name}' for an instance of #{class_name}: it is not offered to a sandboxed guest"
      end

      def includes?(object, name)
        return false if HOOKS.include?(name)

        chosen = find(ANY_METHOD, object, :zoisite_offers)
        return chosen.call.include?(name) if chosen

        method = find(PUBLIC_METHOD, object, name)
        return answers_any?(object, name) unless method

        listed?(object, method.owner, name) || own?(method) || field?(object, name) || constructor?(object, method)
      end

      private

      # Leaves out a method that only `respond_to_missing?` vouches for.
      def find(finder, object, name)
        method = finder.bind_call(object, name)
        method if defines?(method.owner, name)
      rescue NameError
        nil
      end

      # Enumerable shows whatever `each` does.
      def listed?(object, owner, name)
        BUILT_IN[NAME_OF.bind_call(owner)]&.include?(name) && (!owner.equal?(Enumerable) || includes?(object, :each))
      end

      def defines?(mod, name) = mod.method_defined?(name) || mod.private_method_defined?(name)

      # A `method_missing` may pass the name on, so it is given none that every object has.
      def answers_any?(object, name)
        !defines?(Object, name) && !find(ANY_METHOD, object, name) && own?(ANY_METHOD.bind_call(object, :method_missing))
      end

      # The program must have written the method, and its module too unless that has no name, as a singleton class has not.
      def own?(method)
        return false if Object <= method.owner || Class <= method.owner || !method.source_location
        return false if NAME_OF.bind_call(method.owner)&.start_with?("Zoisite::Habits::")

        definition = definition_of(method.owner)
        (definition.nil? || programs?(*definition)) && (programs?(*method.source_location) || delegated?(method))
      end

      # What is written in C has no file, or line 0.
      def programs?(file = nil, line = 0) = line.positive? && library_roots.none? { |root| file.start_with?(root) }

      # Forwardable writes the method, but the program has chosen it.
      def delegated?(method)
        Object.const_defined?(:Forwardable) && !NAME_OF.bind_call(method.owner).nil? &&
          method.source_location.first == Object.const_source_location(:Forwardable).first
      end

      def definition_of(mod)
        name = NAME_OF.bind_call(mod)
        name && Object.const_source_location(name)
      rescue NameError
        nil
      end

      def library_roots
        folders = RbConfig::CONFIG.values_at("rubylibprefix", "archdir", "vendordir", "sitedir").compact << File.dirname(__FILE__)
        folders += Gem.path if Object.const_defined?(:Gem) && !Object.autoload?(:Gem)
        ["<internal:", *folders.reject(&:empty?).map { |folder| File.join(folder, "") }]
      end

      def field?(object, name)
        ancestors = CLASS_OF.bind_call(object).ancestors.map { |mod| NAME_OF.bind_call(mod) }
        ancestors.intersect?(%w[Struct Data OpenStruct]) && object.to_h.key?(name.name.delete_suffix("=").to_sym)
      end

      def constructor?(object, method)
        return false unless method.name == :new && Class === object
        return true if object < Struct || (defined?(::Data) && object < ::Data)

        initializer = object.instance_method(:initialize)
        method.owner == Class && (initializer.owner == BasicObject || own?(initializer))
      end
    end
  end
end
