# frozen_string_literal: true

require_relative "listing"

module Zoisite
  module CrystalRuby
    # The Crystal class for a named type, and the entries through which Ruby makes, reads and changes its instances.
    class NamedClass
      BOXES = <<~CRYSTAL
        module CrystalRuby
          module Boxed
            def to_s(io : IO) : Nil
              crystalruby_value.to_s(io)
            end

            def inspect(io : IO) : Nil
              crystalruby_value.inspect(io)
            end

            def hash(hasher)
              crystalruby_value.hash(hasher)
            end

            def ==(other)
              crystalruby_value == ::CrystalRuby.plain(other)
            end

            def value
              crystalruby_value
            end

            def value=(other)
              self.crystalruby_value = ::CrystalRuby.plain(other)
            end
          end

          class Field(T)
            include Boxed
            property crystalruby_value : T
            forward_missing_to crystalruby_value

            def initialize(@crystalruby_value : T)
            end
          end

          def self.plain(value)
            value.is_a?(Boxed) ? value.crystalruby_value : value
          end
        end
      CRYSTAL
      # These give the container itself, which would be copied if it became a method's result.
      IN_PLACE = %w[map! map_with_index! select! reject! sort_by! transform_values!].freeze
      NAME_OF = Module.instance_method(:name)
      CONSTANT_PATH = /\A[[:upper:]][[:word:]]*(::[[:upper:]][[:word:]]*)*\z/

      @anonymous = {}.compare_by_identity

      class << self
        # Gives them by their Crystal names. Of two classes with one name, the later has taken the other's place.
        def write_all(listing)
          classes = Named.classes.dup
          listing.add(BOXES) if classes.any?
          all = classes.to_h { |klass| [path_of(klass), klass] }.transform_values { |klass| new(klass) }
          all.values.sort_by { |named| classes.index(named.klass) }.each { |named| named.write(listing) }
          all
        end

        # The Crystal name of any Ruby module. The top level has none.
        def path_of(mod)
          return "" if mod.equal?(Object)

          name = NAME_OF.bind_call(mod)
          "::#{name&.match?(CONSTANT_PATH) ? name : @anonymous[mod] ||= "CrystalRubyAnonymous#{@anonymous.size}"}"
        end

        # A module and those around it, outermost first.
        def nesting(mod)
          *outer, _ = path_of(mod).split("::").drop(1)
          around = outer.each_with_object([Object]) { |name, found| found << found.last.const_get(name, false) }
          mod.equal?(Object) ? [] : [*around.drop(1), mod]
        end

        def openings(mod) = nesting(mod).map { |each| "#{each < Named ? "class" : "module"} #{path_of(each).split("::").last}" }
      end

      # `entries` has the name of each entry: by what it does, or by that and a field.
      attr_reader :klass, :entries

      def initialize(klass)
        @klass = klass
        @type = klass.crystal_type
        @origin = klass.crystal_origin
        @path = NamedClass.path_of(klass)
        @entries = {}
      end

      def write(listing)
        *outer, opening = NamedClass.openings(klass)
        root = klass.superclass.equal?(Named)
        listing.inside([*outer, root ? opening : "#{opening} < #{NamedClass.path_of(klass.superclass)}"], @origin) do
          listing.add("include ::CrystalRuby::Boxed\n#{fields.empty? ? box_body : record_body}", @origin) if root
        end
        write_entries(listing)
      end

      private

      def fields = @type.labels.zip(@type.args)

      def box_body
        in_place = %w[Array Hash].include?(@type.name) ? IN_PLACE : []
        <<~CRYSTAL
          property crystalruby_value : #{@type}
          forward_missing_to crystalruby_value
          def initialize(@crystalruby_value : #{@type})
          end
          #{in_place.map { |name| "def #{name}(&)\n@crystalruby_value.#{name} { |*items| yield *items }\nself\nend" }.join("\n")}
        CRYSTAL
      end

      # Each field has a box, unless its type is named and so is one already.
      def record_body
        each = ->(&line) { fields.each_with_index.map { |(name, type), index| line.call(name, type, "@field#{index}") } }
        <<~CRYSTAL
          #{each.call { |name, type, variable| accessors(name, type, variable) }.join}
          forward_missing_to crystalruby_value
          def initialize(value : NamedTuple)
          #{each.call { |name, type, variable| "#{variable} = #{boxed(type, "value[:#{name}]")}" }.join("\n")}
          end
          def self.new(**fields)
          new(fields)
          end
          def crystalruby_value
          {#{each.call { |name, type, variable| "#{name}: #{variable}#{".crystalruby_value" unless type.named}" }.join(", ")}}
          end
          def crystalruby_value=(value)
          #{each.call { |name| "self.#{name} = value[:#{name}]" }.join("\n")}
          end
        CRYSTAL
      end

      def boxed(type, value) = type.named ? value : "::CrystalRuby::Field(#{type}).new(#{value})"

      def accessors(name, type, variable)
        <<~CRYSTAL
          #{variable} : #{type.named ? type : "::CrystalRuby::Field(#{type})"}
          def #{name}
          #{variable}
          end
          def #{name}=(value : #{type})
          #{variable}#{".crystalruby_value" unless type.named} = value
          end
          #{"def #{name}=(value : ::CrystalRuby::Field)\nself.#{name} = value.value\nend" unless type.named}
        CRYSTAL
      end

      def write_entries(listing)
        @listing = listing
        @entries[:new] = listing.entry("#{klass}.new", "value : #{@type}", "#{@path}.new(value)", @origin)
        entry(:read, "value", "", "cell.crystalruby_value")
        entry(:write, "value=", "value : #{@type}", "cell.crystalruby_value = value\nnil")
        fields.each do |name, type|
          entry([:read, name], name, "", "cell.#{name}#{".crystalruby_value" unless type.named}")
          entry([:write, name], "#{name}=", "value : #{type}", "cell.#{name} = value\nnil")
        end
        write_element_entries if %w[Array Hash].include?(@type.name) && @type.args.any?
      end

      def write_element_entries
        key = "key : #{@type.name == "Hash" ? @type.args.first : "Int32"}"
        entry(:size, "size", "", "cell.crystalruby_value.size")
        entry(:at, "[]", key, "cell.crystalruby_value[key]?")
        entry(:put, "[]=", "#{key}, value : #{@type.args.last}", "cell.crystalruby_value[key] = value\nnil")
        entry(:push, "<<", "value : #{@type.args.last}", "cell.crystalruby_value << value\nnil") if @type.name == "Array"
      end

      def entry(key, name, parameters, body)
        @entries[key] = @listing.entry("#{klass}##{name}", "cell : #{@path}, #{parameters}", body, @origin)
      end
    end
  end
end
