require "../uuid"
require "../json/text_form"

struct UUID
  include Zoisite::JSONTextForm

  def self.new(pull : JSON::PullParser) : UUID
    new(pull.read_string)
  end

  def self.from_json_object_key?(key : String) : UUID?
    parse?(key)
  end
end
