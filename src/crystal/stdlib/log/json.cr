require "../json"
require "../log"

class Log::Metadata
  def to_json(builder : JSON::Builder) : Nil
    @values.to_json(builder)
  end

  struct Value
    def to_json(builder : JSON::Builder) : Nil
      @raw.to_json(builder)
    end
  end
end
