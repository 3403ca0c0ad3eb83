require "../uuid"
require "../json"

struct UUID
  def self.new(parser : JSON::PullParser) : UUID
    new(parser.read_string)
  end

  def self.from_json_object_key?(key : String) : UUID?
    parse?(key)
  end

  def to_json(builder : JSON::Builder) : Nil
    builder.string(to_s)
  end

  def to_json_object_key : String
    to_s
  end
end
