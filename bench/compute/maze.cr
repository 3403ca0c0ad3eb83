# Sets, hashes and queues of tuples: breadth-first search on a grid.
module Maze
  SIZE  = 500
  MOVES = [{1, 0}, {0, 1}, {-1, 0}, {0, -1}]

  def self.distances(walls, start)
    found = {start => 0}
    queue = Deque{start}
    while cell = queue.shift?
      x, y = cell
      MOVES.each do |(dx, dy)|
        neighbor = {x + dx, y + dy}
        next if !neighbor.all? { |part| 0 <= part < SIZE } || walls.includes?(neighbor) || found.has_key?(neighbor)
        found[neighbor] = found[cell] + 1
        queue << neighbor
      end
    end
    found
  end

  def self.run
    walls = Set({Int32, Int32}).new
    SIZE.times { |x| SIZE.times { |y| walls << {x, y} if (x * x + 3 * y * y + x * y) % 11 < 2 } }
    [{1, 2}, {250, 251}, {498, 3}].sum { |start| distances(walls, start).values.sum }
  end
end
