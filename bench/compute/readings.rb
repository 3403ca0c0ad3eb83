# The twin of readings.cr.
require "json"

module Readings
  def self.report(count)
    JSON.generate(Array.new(count) do |index|
      { station: "north-#{index % 97}", heat: index * 37 % 1009 / 7.0, damp: index * 91 % 997 / 997.0,
        flags: [index % 5, index.odd?] }
    end)
  end

  def self.run
    readings = JSON.parse(report(100_000))
    total = readings.sum { |reading| reading["heat"] + reading["damp"] }
    "#{total.to_i} #{readings.count { |reading| reading["flags"][1] }}"
  end
end
