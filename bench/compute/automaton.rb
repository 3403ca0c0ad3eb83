# The twin of automaton.cr.
module Automaton
  STEPS = [-1, 0, 1].freeze

  class Board
    attr_reader :cells

    def initialize(side)
      @side = side
      @cells = Array.new(side * side, 0)
    end

    def [](x, y) = @cells[((y % @side) * @side) + (x % @side)]

    def []=(x, y, alive)
      @cells[(y * @side) + x] = alive ? 1 : 0
    end

    def around(x, y)
      count = 0
      STEPS.each { |dy| STEPS.each { |dx| count += self[x + dx, y + dy] unless dx.zero? && dy.zero? } }
      count
    end

    def successor
      after = Board.new(@side)
      @side.times { |y| @side.times { |x| after[x, y] = [3, self[x, y] == 1 ? 2 : 6].include?(around(x, y)) } }
      after
    end
  end

  def self.run
    board = Board.new(150)
    150.times { |y| 150.times { |x| board[x, y] = ((x * x) + (y * 7) + (x * y)) % 5 < 2 } }
    150.times { board = board.successor }
    board.cells.count(1)
  end
end
