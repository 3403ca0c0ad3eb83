# How single values are read from a form and written to one. Reading gives `nil` for a name that is absent.
require "../../uri"

class URI::SerializableError < URI::Error
end

def Object.from_www_form(params : URI::Params, name : String)
  params[name]?.try { |value| from_www_form(value) }
end

def Array.from_www_form(params : URI::Params, name : String)
  key = params.has_key?(name) ? name : "#{name}[]"
  params.fetch_all(key).map { |value| T.from_www_form(URI::Params{key => value}, key).as(T) } if params.has_key?(key)
end

def Union.from_www_form(params : URI::Params, name : String)
  {% for member in T.reject { |type| type == Nil } %}
    begin
      value = {{ member }}.from_www_form(params, name)
      return value unless value.nil?
    rescue ArgumentError | Time::Format::Error
      # The next member may fit.
    rescue error : URI::SerializableError
      raise error if params.any? { |key, _| key.starts_with?("#{name}[") }
    end
  {% end %}
  return unless text = params[name]?
  raise ArgumentError.new("Invalid #{self}: '#{text}'.") unless text.empty? && nilable?
end

def Bool.from_www_form(value : String) : Bool?
  return true if value.in?("true", "1", "yes", "on")
  false if value.in?("false", "0", "no", "off")
end

def Number.from_www_form(value : String)
  new(value, whitespace: false)
end

def String.from_www_form(value : String) : String
  value
end

def Enum.from_www_form(value : String)
  parse(value)
end

def Time.from_www_form(value : String) : Time
  Time::Format::ISO_8601_DATE_TIME.parse(value)
end

def Nil.from_www_form(value : String) : Nil
  raise ArgumentError.new("Invalid Nil value: '#{value}'.") unless value.empty?
end

{% for type, text in {"struct Bool" => "to_s", "struct Number" => "to_s", "struct Nil" => "self", "class String" => "self",
                      "struct Enum" => "to_s.underscore", "struct Time" => "to_rfc3339"} %}
  {{ type.id }}
    # :nodoc:
    def to_www_form(builder : URI::Params::Builder, name : String) : Nil
      builder.add(name, {{ text.id }})
    end
  end
{% end %}

class Array
  # :nodoc:
  def to_www_form(builder : URI::Params::Builder, name : String) : Nil
    each(&.to_www_form(builder, name))
  end
end
