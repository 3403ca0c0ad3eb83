# Generating JSON with a builder, and parsing it to `JSON::Any`.
require "json"

module Readings
  def self.report(count)
    JSON.build do |json|
      json.array do
        count.times do |index|
          json.object do
            json.field "station", "north-#{index % 97}"
            json.field "heat", index * 37 % 1009 / 7
            json.field "damp", index * 91 % 997 / 997
            json.field("flags") { json.array { json.number(index % 5); json.bool(index.odd?) } }
          end
        end
      end
    end
  end

  def self.run
    readings = JSON.parse(report(100_000)).as_a
    "#{readings.sum { |reading| reading["heat"].as_f + reading["damp"].as_f }.to_i} #{readings.count { |reading| reading["flags"][1].as_bool }}"
  end
end
