# A cellular automaton on a slice of bytes, behind a class with two-dimensional indexing.
module Automaton
  class Board
    getter cells : Bytes

    def initialize(@side : Int32)
      @cells = Bytes.new(side * side)
    end

    def [](x, y)
      @cells[(y % @side) * @side + x % @side]
    end

    def []=(x, y, alive : Bool)
      @cells[y * @side + x] = alive ? 1_u8 : 0_u8
    end

    def around(x, y)
      count = 0
      {-1, 0, 1}.each { |dy| {-1, 0, 1}.each { |dx| count += self[x + dx, y + dy] unless dx == 0 && dy == 0 } }
      count
    end

    def successor
      after = Board.new(@side)
      @side.times { |y| @side.times { |x| after[x, y] = around(x, y).in?(3, self[x, y] == 1 ? 2 : 6) } }
      after
    end
  end

  def self.run
    board = Board.new(150)
    150.times { |y| 150.times { |x| board[x, y] = (x * x + y * 7 + x * y) % 5 < 2 } }
    150.times { board = board.successor }
    board.cells.count(1)
  end
end
