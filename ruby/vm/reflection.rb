# frozen_string_literal: true

module Zoisite
  module VM
    # Describes Ruby's classes and files to a host that imports them, in the form that `src/exchange/reflection.ts` gives.
    # It is loaded at the first import. A class may redefine any method, so Ruby's own are bound to it here.
    module Reflection
      CLASS_OF = ::Kernel.instance_method(:class)
      NAME_OF = ::Module.instance_method(:name)
      # Of all that every object has, only these mean something to another language.
      HABITS = %i[to_s inspect == dup].freeze
      USES_BLOCK = %i[invokeblock invokesuper].freeze

      class << self
        def types_of(objects) = objects.map { |object| CLASS_OF.bind_call(object) }

        # A constant's value is asked for by name, since some cannot cross.
        def describe(mod)
          is_class = mod.is_a?(::Class)
          { "name" => NAME_OF.bind_call(mod) || "Anonymous", "kind" => is_class ? "class" : "module",
            "recordFields" => (members_of(mod) if mod < ::Data), "superclass" => (parent_of(mod) if is_class),
            "modules" => mod.included_modules - ::Object.included_modules, "constants" => constants_of(mod),
            "instanceMethods" => is_class ? instance_methods_of(mod) : [], "classMethods" => class_methods_of(mod) }
        end

        # `added` are the names that running the file brought, those of the libraries that it requires among them.
        def exports(path, added)
          is_exported = ->(name, (file, _line)) { file == path || (added.include?(name.name) && !library?(file)) }
          functions = ::Object.private_instance_methods(false).map { |name| ::Object.instance_method(name) }
          { "receiver" => TOPLEVEL_BINDING.receiver,
            "constants" => ::Object.constants.select { |name| is_exported.call(name, ::Object.const_source_location(name)) }.map(&:name),
            "functions" => functions.select { |each| is_exported.call(each.name, each.source_location) }.map { |each| method_of(each) } }
        end

        # The names that a file's own top level defines, found without running it.
        def declared_names(source)
          body = RubyVM::AbstractSyntaxTree.parse(source).children.last
          statements = body&.type == :BLOCK ? body.children : [body]
          statements.compact.filter_map { |node| declared_name(node) }.uniq.partition { |_, kind| kind == :constant }
                    .map { |pairs| pairs.map { |name, _| name.name } }
        end

        def constant(mod, name) = (mod || ::Object).const_get(name, false)
        def required?(path) = $LOADED_FEATURES.include?(path)

        private

        def declared_name(node)
          first = node.children.first
          case node.type
          when :DEFN then [first, :function]
          when :CDECL then [first, :constant] if first.is_a?(Symbol)
          when :CLASS, :MODULE then [outermost(first), :constant]
          end
        end

        def outermost(path) = path.children.first.respond_to?(:children) ? outermost(path.children.first) : path.children.last
        def library?(file) = file.nil? || file.start_with?(RbConfig::CONFIG["rubylibprefix"], "<") || file.end_with?(".so")
        def parent_of(mod) = (mod.superclass unless [::Object, ::BasicObject].include?(mod.superclass))
        def constants_of(mod) = ::Object <= mod ? [] : mod.constants(false).reject { |name| mod.autoload?(name) }.map(&:name)
        def members_of(mod) = (mod < ::Data || mod < ::Struct) && mod.respond_to?(:members) ? mod.members.map(&:name) : []

        def instance_methods_of(mod)
          members = members_of(mod)
          methods = mod.public_instance_methods.map { |name| mod.instance_method(name) }
          methods.select { |method| HABITS.include?(method.name) || !(::Object <= method.owner) }
                 .map { |method| method_of(method, getter: members.include?(method.name.name) || getter?(method)) }
        end

        def class_methods_of(mod)
          singleton = mod.singleton_class
          methods = singleton.public_instance_methods.map { |name| singleton.instance_method(name) }
          own = methods.reject { |method| ::Object.singleton_class <= method.owner || method.name == :new }
          described = own.map { |method| method_of(method, getter: getter?(method)) }
          singleton.public_method_defined?(:new) ? [*described, constructor_of(mod, singleton.instance_method(:new))] : described
        end

        def constructor_of(mod, new)
          initializer = mod.instance_method(:initialize)
          return method_of(new.source_location ? new : initializer).merge("name" => "new") if new.source_location || members_of(mod).empty?

          members = members_of(mod).map { |name| { "name" => name, "optional" => true, "hash" => "allowed" } }
          overload = { "positional" => members, "splat" => false, "named" => members, "doubleSplat" => false, "block" => "none" }
          { "name" => "new", "overloads" => [overload] }
        end

        # A method written in C does not tell its parameters.
        def method_of(method, getter: false)
          described = { "name" => method.name.name, "isGetter" => getter }
          method.source_location ? described.merge("overloads" => [overload_of(method)]) : described
        end

        def overload_of(method)
          kinds = method.parameters.map(&:first)
          { "positional" => parameters_of(method, :req, :opt), "splat" => kinds.include?(:rest),
            "named" => parameters_of(method, :keyreq, :key), "doubleSplat" => kinds.include?(:keyrest),
            "block" => kinds.include?(:block) || uses_block?(method) ? "optional" : "none" }
        end

        # Keywords that name nothing fill an optional parameter, as in `def run(options = {})`, with symbols for keys.
        def parameters_of(method, required, optional)
          method.parameters.select { |kind, _| [required, optional].include?(kind) }.map do |kind, name|
            { "name" => name.to_s, "optional" => kind == optional, "hash" => kind == required ? "wanted" : "refused" }
          end
        end

        # Its table of `rescue` clauses, and its instructions.
        def code_of(method) = Compiler.of(method)&.to_a&.last(2) || []

        def uses_block?(method)
          code_of(method).flatten.any? { |part| part.is_a?(Hash) ? part[:mid] == :block_given? : USES_BLOCK.include?(part) }
        end

        # What `attr_reader` makes has a place but no code.
        def getter?(method)
          return false unless method.arity.zero? && method.source_location

          instructions = code_of(method).last.to_a.grep(Array).map(&:first) - %i[nop leave]
          instructions.empty? || instructions == [:getinstancevariable] || instructions == [:getclassvariable]
        end
      end
    end
  end
end
