module JSON
  # Options for one instance variable: `key`, `root`, `converter`, `presence`, `emit_null`, `ignore`,
  # `ignore_serialize` and `ignore_deserialize`.
  annotation Field
  end

  class SerializableError < ParseException
    getter klass : String
    getter attribute : String?

    def initialize(message : String?, @klass : String, @attribute : String?, line_number : Int, column_number : Int, cause : Exception?)
      super("#{message}\n  parsing #{@klass}#{"#" if @attribute}#{@attribute}", line_number, column_number, cause)
      return unless cause.is_a?(ParseException)
      @line_number, @column_number = cause.location_i64
    end
  end

  # Reads and writes a type as an object that has a member for each instance variable.
  module Serializable
    # Options for the type: `emit_nulls`.
    annotation Options
    end

    # Each type gets its own `new`, since one that defines `initialize` hides those that it inherits.
    macro included
      def self.new(pull : ::JSON::PullParser)
        read_json_object(pull)
      end

      # :nodoc:
      def self.read_json_object(pull : ::JSON::PullParser)
        object = ::Zoisite.allocate_concrete(self)
        if ::Zoisite.shadows_initialize?(self, ::JSON::Serializable)
          object.read_json_members(pull)
        else
          object.initialize(__pull_for_json_serializable: pull)
        end
        object
      end

      macro inherited
        def self.new(pull : ::JSON::PullParser)
          read_json_object(pull)
        end
      end
    end

    def initialize(*, __pull_for_json_serializable pull : ::JSON::PullParser)
      {% @type %}
      read_json_members(pull)
    end

    protected def read_json_members(pull : ::JSON::PullParser) : Nil
      {% begin %}
        {% fields = @type.instance_vars.map { |variable| {variable, variable.annotation(::JSON::Field) || {} of Symbol => Nil} } %}
        {% fields = fields.reject { |field| field[1][:ignore] || field[1][:ignore_deserialize] } %}
        {% for field in fields %}
          %state{field[0].name} = :absent
        {% end %}
        start = pull.location
        ::JSON::Serializable.blaming(self.class, nil, {0, 0}) { pull.expect(:begin_object) }
        pull.read_object do |key, place|
          case key
          {% for field in fields %}
            {% variable, options = field %}
            {% converter = options[:converter] %}
            when {{(options[:key] || variable.name).id.stringify}}
              %state{variable.name} = ::JSON::Serializable.blaming(self.class, key, place) do
                {% if variable.type.nilable? %}
                  if pull.read_null?
                    @{{variable.name}} = nil
                    next :read
                  end
                {% elsif variable.has_default_value? %}
                  next :read if pull.read_null?
                {% end %}
                {% if options[:root] %} pull.on_key!({{options[:root]}}) do {% end %}
                  @{{variable.name}} =
                    {% if converter %} {{converter}}.from_json(pull) {% else %} typeof(@{{variable.name}}).new(pull) {% end %}
                {% if options[:root] %} end {% end %}
                :read
              end
          {% end %}
          else on_unknown_json_attribute(pull, key, place)
          end
        end
        {% for field in fields %}
          {% variable, options = field %}
          {% key = (options[:key] || variable.name).id.stringify %}
          {% unless variable.type.nilable? || variable.has_default_value? %}
            if %state{variable.name} == :absent
              raise ::JSON::SerializableError.new({{"Missing JSON attribute: " + key}}, self.class.to_s, {{key}}, *start, nil)
            end
          {% end %}
          {% if options[:presence] %}
            @{{variable.name}}_present = %state{variable.name} == :read
          {% end %}
        {% end %}
      {% end %}
      after_initialize
    end

    def to_json(json : ::JSON::Builder) : Nil
      json.object do
        {% for variable in @type.instance_vars %}
          {% options = variable.annotation(::JSON::Field) || {} of Symbol => Nil %}
          {% for_type = @type.annotation(::JSON::Serializable::Options) %}
          {% emits_null = options[:emit_null] == nil ? for_type && for_type[:emit_nulls] : options[:emit_null] %}
          {% unless options[:ignore] || options[:ignore_serialize] == true %}
            %value = @{{variable.name}}
            unless {{options[:ignore_serialize] || false}} {% unless emits_null %} || %value.nil? {% end %}
              json.field({{(options[:key] || variable.name).id.stringify}}) do
                next json.null if %value.nil?
                {% if options[:root] %} json.object { json.field({{options[:root]}}) { {% end %}
                  {% if options[:converter] %} {{options[:converter]}}.to_json(%value, json) {% else %} %value.to_json(json) {% end %}
                {% if options[:root] %} } } {% end %}
              end
            end
          {% end %}
        {% end %}
        on_to_json(json)
      end
    end

    protected def after_initialize
    end

    protected def on_unknown_json_attribute(pull : ::JSON::PullParser, key : String, key_location : {Int32, Int32})
      pull.skip
    end

    protected def on_to_json(json : ::JSON::Builder)
    end

    # :nodoc:
    def self.blaming(type : Class, attribute : String?, place : {Int32, Int32}, &)
      yield
    rescue error : ParseException
      raise SerializableError.new(error.message, type.to_s, attribute, *place, error)
    end

    # Refuses members that the type has no variable for.
    module Strict
      protected def on_unknown_json_attribute(pull : ::JSON::PullParser, key : String, key_location : {Int32, Int32})
        raise SerializableError.new("Unknown JSON attribute: #{key}", self.class.to_s, key, *key_location, nil)
      end
    end

    # Keeps members that the type has no variable for, and writes them again.
    module Unmapped
      @[JSON::Field(ignore: true)]
      property json_unmapped : Hash(String, ::JSON::Any) = {} of String => ::JSON::Any

      protected def on_unknown_json_attribute(pull : ::JSON::PullParser, key : String, key_location : {Int32, Int32})
        @json_unmapped[key] = Serializable.blaming(self.class, key, key_location) { Any.new(pull) }
      end

      protected def on_to_json(json : ::JSON::Builder)
        @json_unmapped.each { |key, value| json.field(key, value) }
      end
    end

    # :nodoc:
    def self.discriminator(type : Class, text : String, field : String, place : {Int32, Int32}) : String | Int64 | Bool
      value = PullParser.new(text).on_key(field) { |pull| Any.new(pull).raw }
      return value if value.is_a?(String | Int64 | Bool)
      problem = value.nil? ? "Missing JSON discriminator field '#{field}'" : "JSON discriminator field '#{field}' has an invalid value type"
      raise SerializableError.new(problem, type.to_s, nil, *place, nil)
    end

    # Picks the class to read from the value of the member *field*, by a *mapping* of values to classes.
    macro use_json_discriminator(field, mapping)
      ::Zoisite.check_discriminator_mapping({{mapping}})

      def self.new(pull : ::JSON::PullParser)
        %place = pull.location
        %text = pull.read_raw
        case %value = ::JSON::Serializable.discriminator(self, %text, {{field.id.stringify}}, %place)
        {% for value, type in mapping %}
          when ::Zoisite.discriminator_value({{value.is_a?(MacroId) || value.is_a?(SymbolLiteral) ? value.id.stringify : value}})
            {% if type.resolve? == @type %}
              read_json_object(::JSON::PullParser.new(%text))
            {% else %}
              {{type.id}}.from_json(%text)
            {% end %}
        {% end %}
        else
          raise ::JSON::SerializableError.new("Unknown '{{field.id}}' discriminator value: #{%value.inspect}", to_s, nil, *%place, nil)
        end
      end
    end
  end
end
