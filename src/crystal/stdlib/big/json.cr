require "../json"
require "../big"

# Big numbers are written as JSON numbers, and read from numbers or strings without passing through a float.
{% for type in %w(BigInt BigFloat BigDecimal) %}
  struct {{ type.id }}
    def self.new(pull : JSON::PullParser) : self
      return new(pull.read_string) unless pull.kind.int? {% if type != "BigInt" %} || pull.kind.float? {% end %}
      new(pull.read_raw)
    end

    def self.from_json_object_key?(key : String) : self?
      new(key)
    rescue ArgumentError | InvalidBigDecimalException
      nil
    end

    def to_json_object_key : String
      to_s
    end

    def to_json(json : JSON::Builder) : Nil
      json.raw(to_s)
    end
  end
{% end %}

class JSON::Builder
  def number(number : BigDecimal) : Nil
    number.to_json(self)
  end
end
