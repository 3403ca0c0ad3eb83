# Small structs of floats, returned in nested tuples by a struct that holds static arrays of them: wind over a wrapping map.
module Terrain
  record Arrow, east : Float64, north : Float64

  struct Winds
    def initialize
      @arrows = StaticArray(Arrow, 128).new { |i| Arrow.new(((i * 37) % 41 - 20) / 20, ((i * 53) % 43 - 21) / 21) }
      @scramble = StaticArray(Int32, 128).new { |i| (i * 77 + 19) % 128 }
    end

    def arrow_at(column, row)
      @arrows[(@scramble[column & 127] + @scramble[(row * 3) & 127]) & 127]
    end

    def corners(x, y)
      left, top = x.floor, y.floor
      column, row = left.to_i, top.to_i
      {
        {arrow_at(column, row), arrow_at(column + 1, row), arrow_at(column, row + 1), arrow_at(column + 1, row + 1)},
        {Arrow.new(left, top), Arrow.new(left + 1, top), Arrow.new(left, top + 1), Arrow.new(left + 1, top + 1)},
      }
    end

    def push(arrow, corner, place)
      arrow.east * (place.east - corner.east) + arrow.north * (place.north - corner.north)
    end

    def blend(a, b, share)
      a + (b - a) * share * share * (3 - 2 * share)
    end

    def strength(x, y)
      place = Arrow.new(x, y)
      arrows, posts = corners(x, y)
      upper = blend(push(arrows[0], posts[0], place), push(arrows[1], posts[1], place), x - posts[0].east)
      lower = blend(push(arrows[2], posts[2], place), push(arrows[3], posts[3], place), x - posts[0].east)
      blend(upper, lower, y - posts[0].north)
    end
  end

  def self.run
    winds = Winds.new
    map = Array.new(400) { Array.new(400, 0.0) }
    40.times do |hour|
      400.times { |row| 400.times { |column| map[row][column] += winds.strength(column * 0.13 + hour, row * 0.07 + hour * 2) } }
    end
    map.sum { |row| row.count { |total| total > 0.25 } }
  end
end
