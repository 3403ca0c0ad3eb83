require "../uri"
require "../json/text_form"

class URI
  include Zoisite::JSONTextForm

  def self.new(parser : JSON::PullParser) : URI
    parse(parser.read_string)
  end

  def self.from_json_object_key?(key : String) : URI?
    parse(key)
  end
end
