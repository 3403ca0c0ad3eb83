module YAML
  # Options for one instance variable: `key`, `converter`, `presence`, `emit_null`, `ignore`,
  # `ignore_serialize` and `ignore_deserialize`.
  annotation Field
  end

  # Reads and writes a type as a mapping that has an entry for each instance variable.
  module Serializable
    # Options for the type: `emit_nulls`.
    annotation Options
    end

    # Each type gets its own `new`, since one that defines `initialize` hides those that it inherits.
    macro included
      def self.new(ctx : ::YAML::ParseContext, node : ::YAML::Nodes::Node)
        read_yaml_object(ctx, node)
      end

      # :nodoc:
      def self.read_yaml_object(ctx : ::YAML::ParseContext, node : ::YAML::Nodes::Node)
        ctx.read_alias(node, self) { |earlier| return earlier }
        object = ::Zoisite.allocate_concrete(self)
        ctx.record_anchor(node.resolved, object) if object.is_a?(::Reference)
        if ::Zoisite.shadows_initialize?(self, ::YAML::Serializable)
          object.read_yaml_entries(ctx, node)
        else
          object.initialize(__context_for_yaml_serializable: ctx, __node_for_yaml_serializable: node)
        end
        object
      end

      macro inherited
        def self.new(ctx : ::YAML::ParseContext, node : ::YAML::Nodes::Node)
          read_yaml_object(ctx, node)
        end
      end
    end

    def initialize(*, __context_for_yaml_serializable ctx : ::YAML::ParseContext, __node_for_yaml_serializable node : ::YAML::Nodes::Node)
      {% @type %}
      read_yaml_entries(ctx, node)
    end

    protected def read_yaml_entries(ctx : ::YAML::ParseContext, node : ::YAML::Nodes::Node) : Nil
      {% begin %}
        {% fields = @type.instance_vars.map { |variable| {variable, variable.annotation(::YAML::Field) || {} of Symbol => Nil} } %}
        {% fields = fields.reject { |field| field[1][:ignore] || field[1][:ignore_deserialize] } %}
        {% for field in fields %}
          %present{field[0].name} = false
        {% end %}
        ::YAML::Serializable.each_entry(node) do |key, key_node, value|
          case key
          {% for field in fields %}
            {% variable, options = field %}
            when {{(options[:key] || variable.name).id.stringify}}
              %present{variable.name} = true
              {% if variable.type.nilable? || variable.has_default_value? %}
                next {% if variable.type.nilable? %} @{{variable.name}} = nil {% end %} if ::YAML::Schema::Core.parse_null?(value)
              {% end %}
              {% if options[:converter] %}
                @{{variable.name}} = {{options[:converter]}}.from_yaml(ctx, value)
              {% else %}
                @{{variable.name}} = typeof(@{{variable.name}}).new(ctx, value)
              {% end %}
          {% end %}
          else on_unknown_yaml_attribute(ctx, key, key_node, value)
          end
        end
        {% for field in fields %}
          {% variable, options = field %}
          {% unless variable.type.nilable? || variable.has_default_value? %}
            node.raise({{"Missing YAML attribute: #{(options[:key] || variable.name).id}"}}) unless %present{variable.name}
          {% end %}
          {% if options[:presence] %}
            @{{variable.name}}_present = %present{variable.name}
          {% end %}
        {% end %}
      {% end %}
      after_initialize
    end

    def to_yaml(yaml : ::YAML::Nodes::Builder) : Nil
      yaml.mapping(reference: self) do
        {% for variable in @type.instance_vars %}
          {% options = variable.annotation(::YAML::Field) || {} of Symbol => Nil %}
          {% for_type = @type.annotation(::YAML::Serializable::Options) %}
          {% emits_null = options[:emit_null] == nil ? for_type && for_type[:emit_nulls] : options[:emit_null] %}
          {% unless options[:ignore] || options[:ignore_serialize] == true %}
            %value = @{{variable.name}}
            unless {{options[:ignore_serialize] || false}} {% unless emits_null %} || %value.nil? {% end %}
              {{(options[:key] || variable.name).id.stringify}}.to_yaml(yaml)
              {% if options[:converter] %}
                %value.nil? ? nil.to_yaml(yaml) : {{options[:converter]}}.to_yaml(%value, yaml)
              {% else %}
                %value.to_yaml(yaml)
              {% end %}
            end
          {% end %}
        {% end %}
        on_to_yaml(yaml)
      end
    end

    protected def after_initialize
    end

    protected def on_unknown_yaml_attribute(ctx : ::YAML::ParseContext, key : String, key_node : Nodes::Node, value_node : Nodes::Node)
    end

    protected def on_to_yaml(yaml : ::YAML::Nodes::Builder)
    end

    # :nodoc:
    #
    # An empty document counts as an empty mapping.
    def self.each_entry(node : Nodes::Node, &) : Nil
      return if node.is_a?(Nodes::Scalar) && node.value.empty? && !node.style.quoted? && !node.tag
      mapping = node.resolved.as?(Nodes::Mapping) || node.raise("Expected mapping, not #{node.class}")
      Schema::Core.each(mapping) { |key, value| yield key.expect(Nodes::Scalar).value, key, value }
    end

    # Refuses entries that the type has no variable for.
    module Strict
      protected def on_unknown_yaml_attribute(ctx : ::YAML::ParseContext, key : String, key_node : Nodes::Node, value_node : Nodes::Node)
        key_node.raise("Unknown yaml attribute: #{key}")
      end
    end

    # Keeps entries that the type has no variable for, and writes them again.
    module Unmapped
      @[YAML::Field(ignore: true)]
      property yaml_unmapped : Hash(String, ::YAML::Any) = {} of String => ::YAML::Any

      protected def on_unknown_yaml_attribute(ctx : ::YAML::ParseContext, key : String, key_node : Nodes::Node, value_node : Nodes::Node)
        @yaml_unmapped[key] = Any.new(ctx, value_node)
      end

      protected def on_to_yaml(yaml : ::YAML::Nodes::Builder)
        @yaml_unmapped.each { |entry| entry.each(&.to_yaml(yaml)) }
      end
    end

    # :nodoc:
    def self.discriminator(node : Nodes::Node, field : String) : String
      each_entry(node) { |key, _, value| return value.expect(Nodes::Scalar).value if key == field }
      node.raise("Missing YAML discriminator field '#{field}'")
    end

    # Picks the class to read from the value of the entry *field*, by a *mapping* of values to classes.
    macro use_yaml_discriminator(field, mapping)
      ::Zoisite.check_discriminator_mapping({{mapping}})

      def self.new(ctx : ::YAML::ParseContext, node : ::YAML::Nodes::Node)
        case %value = ::YAML::Serializable.discriminator(node, {{field.id.stringify}})
        {% for value, type in mapping %}
          when {% if value.is_a?(Path) %} ::Zoisite.discriminator_value({{value}}).to_s {% else %} {{value.id.stringify}} {% end %}
            {% if type.resolve? == @type %} read_yaml_object(ctx, node) {% else %} {{type.id}}.new(ctx, node) {% end %}
        {% end %}
        else node.raise("Unknown '{{field.id}}' discriminator value: #{%value.inspect}")
        end
      end
    end
  end
end
