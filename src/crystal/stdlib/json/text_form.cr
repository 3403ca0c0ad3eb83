require "../json"

# For a type whose JSON form is its `to_s`, as a value and as an object's key.
module Zoisite::JSONTextForm
  def to_json(json : JSON::Builder) : Nil
    json.string(to_s)
  end

  def to_json_object_key : String
    to_s
  end
end
