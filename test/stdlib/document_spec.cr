require "spec"
require "big/json"
require "big/yaml"
require "uri/json"
require "uri/params/serializable"
require "uri/yaml"
require "uuid/json"
require "uuid/yaml"

private record Parcel, id : UUID, link : URI, count : BigInt, price : BigDecimal do
  include JSON::Serializable
  include YAML::Serializable
end

describe "the types that JSON and YAML write as text" do
  id = UUID.new("2ed6657d-e927-568b-95e1-2665a8aea6a2")
  parcel = Parcel.new(id, URI.parse("file:///a?b"), 10.to_big_i ** 20, "0.10".to_big_d)

  it "go through JSON, also as keys" do
    parcel.to_json.should eq(%({"id":"#{id}","link":"file:///a?b","count":100000000000000000000,"price":0.1}))
    Parcel.from_json(parcel.to_json).should eq(parcel)
    Hash(UUID, Int32).from_json({id => 1}.to_json).should eq({id => 1})
  end

  it "go through YAML" do
    Parcel.from_yaml(parcel.to_yaml).should eq(parcel)
    expect_raises(YAML::ParseException, "Expected scalar, not sequence") { BigInt.from_yaml("[1]") }
  end
end

private struct Berths
  include JSON::Serializable
  include YAML::Serializable
  include URI::Params::Serializable
  getter count : Int32

  def initialize(**options)
    @count = options.size
  end
end

describe "a serializable type that takes any named arguments" do
  it "is still read from the document" do
    {Berths.from_json(%({"count": 9})), Berths.from_yaml("count: 9"), Berths.from_www_form("count=9")}.map(&.count).should eq({9, 9, 9})
  end
end

describe JSON::Lexer do
  it "gives tokens in any order" do
    lexer = JSON::Lexer.new(%(] "a\\n" 1e3 : 7))
    Array.new(6) { "#{lexer.next_token.kind} #{lexer.token}" }.should eq(["EndArray ]", "String a\n", "Float 1e3", "Colon :", "Int 7", "EOF <EOF>"])
  end
end
