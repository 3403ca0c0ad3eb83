require "spec"
require "json"

private abstract class Cargo
  include JSON::Serializable
  use_json_discriminator "kind", {crate: Crate, barrel: Barrel}
  getter kind : String
end

private class Crate < Cargo
  @[JSON::Field(key: "kg", presence: true)]
  getter weight : Float64 = 1.0
  @[JSON::Field(ignore: true)]
  getter? weight_present = false
end

private class Barrel < Cargo
  include JSON::Serializable::Strict
  @[JSON::Field(converter: Time::EpochConverter)]
  getter filled : Time
  getter note : String?
end

describe JSON do
  it "keeps integers exact and decodes escapes" do
    document = JSON.parse(%({"id": 9223372036854775807, "text": "é\\n\\ud83e\\udd80"}))
    document["id"].as_i64.should eq(Int64::MAX)
    document["text"].as_s.should eq("é\n🦀")
    document.dig?("text", 0).should be_nil
    JSON.parse(document.to_pretty_json).should eq(document)
  end

  it "gives the place of a mistake, in characters" do
    expect_raises(JSON::ParseException, "unexpected token ']' at line 2, column 6") { JSON.parse(%([1,\n "é",])) }
    expect_raises(JSON::ParseException, "Unexpected char 'x' at line 1, column 4") { JSON.parse("trux") }
    expect_raises(JSON::ParseException, "Unterminated string") { JSON.parse(%("open)) }
    expect_raises(JSON::ParseException, "Nesting of 513 is too deep") { JSON.parse("[" * 100_000) }
  end

  it "reads containers, tuples and unions by their types" do
    Hash(Int32, {String, Bool?}).from_json(%({"7": ["a", null]})).should eq({7 => {"a", nil}})
    Array(Int32 | Float64 | Array(String)).from_json(%([1, 1.5, ["x"]])).should eq([1, 1.5, ["x"]])
    NamedTuple(a: UInt8, b: String?).from_json(%({"a": 255, "z": []})).should eq({a: 255, b: nil})
    expect_raises(JSON::ParseException, "Can't read UInt8") { UInt8.from_json("256") }
  end

  it "maps objects to classes" do
    crate, barrel = Array(Cargo).from_json(%([{"kind": "crate"}, {"filled": 60, "kind": "barrel"}]))
    crate.as(Crate).weight_present?.should be_false
    barrel.as(Barrel).filled.should eq(Time.unix(60))
    {crate, barrel}.to_json.should eq(%([{"kind":"crate","kg":1.0},{"kind":"barrel","filled":60}]))
    expect_raises(JSON::SerializableError, "Unknown JSON attribute: x") { Cargo.from_json(%({"kind": "barrel", "x": 1})) }
  end

  it "reads and writes numbers exactly, short or long" do
    spellings = %w[0.0 -0.0 0.1 -12.125 0.001 1999999.999 0.1234567890123 123456789012.345 0.30000000000000004 9007199254740.992]
    floats = Array(Float64).from_json("[#{spellings.join(',')}]")
    floats.should eq(spellings.map(&.to_f))
    floats.map(&.to_json).should eq(spellings)
    JSON.parse("[-0, 2147483648, -2147483648, 9007199254740993]").as_a.map(&.as_i64).should eq([0, 2147483648, -2147483648, 9007199254740993])
    {"01", "-", "1.", "1.2.3", "-.5", "1e"}.each { |text| expect_raises(JSON::ParseException) { JSON.parse(text) } }
    expect_raises(JSON::ParseException, "Can't read UInt8") { UInt8.from_json("256") }
  end

  it "refuses to build invalid JSON" do
    expect_raises(JSON::Error, "Expected string for object name") { JSON.build { |json| json.object { json.number(1) } } }
    expect_raises(JSON::Error, "NaN not allowed in JSON") { Float64::NAN.to_json }
  end
end
