require "../../uri"
require "./www_form"

struct URI::Params
  # Takes `converter:`, a type with `.from_www_form(params, name)`.
  annotation Field
  end

  # Reads and writes a type's instance variables as a form. Those of a nested type are named `outer[inner]`.
  module Serializable
    macro included
      def self.from_www_form(params : ::String) : self
        new(::URI::Params.parse(params), __form_name: nil)
      end

      # :nodoc:
      def self.from_www_form(params : ::URI::Params, name : ::String) : self
        new(params, __form_name: name)
      end

      # It is the includer's own, so that a converter is looked up from there.
      {% verbatim do %}
        # :nodoc:
        def initialize(params : ::URI::Params, *, __form_name name : ::String?)
          {% for field in @type.instance_vars %}
            {% converter = (options = field.annotation(::URI::Params::Field)) && options[:converter] %}
            key = name ? "#{name}[{{ field }}]" : {{ field.stringify }}
            %value{field} = {{ converter || "typeof(@#{field})".id }}.from_www_form(params, key)
            if !%value{field}.nil?
              @{{ field }} = %value{field}
            {% unless field.type.nilable? || field.has_default_value? %}
              else
                raise ::URI::SerializableError.new("Missing required property: '#{key}'.")
            {% end %}
            end
          {% end %}
        end
      {% end %}
    end

    def to_www_form(*, space_to_plus : Bool = true) : String
      ::URI::Params.build(space_to_plus: space_to_plus) { |form| to_www_form(form, nil) }
    end

    # :nodoc:
    def to_www_form(builder : ::URI::Params::Builder, name : String?) : Nil
      {% for field in @type.instance_vars %}
        @{{ field }}.to_www_form(builder, name ? "#{name}[{{ field }}]" : {{ field.stringify }})
      {% end %}
    end
  end
end
