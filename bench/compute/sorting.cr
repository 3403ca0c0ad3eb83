# Sorting: numbers, strings, and objects by key and by block.
module Sorting
  record Player, name : String, score : Int32

  def self.run
    seed = 7
    numbers = Array.new(600_000) { |index| (seed = (seed * 1103 + 12_345) % 1_000_003) + index % 7 }
    players = numbers.first(150_000).map_with_index { |number, index| Player.new("player#{number}", index * 7919 % 150_001) }
    [
      numbers.sort[300_000],
      players.map(&.name).sort[1000],
      players.sort_by(&.score)[1000].name,
      players.sort { |a, b| b.score <=> a.score }[1000].name,
    ].join(" ")
  end
end
