# Recursion and backtracking.
module Queens
  def self.place(size, columns) : Int32
    row = columns.size
    return 1 if row == size
    (0...size).sum do |column|
      next 0 if (0...row).any? { |above| columns[above] == column || (columns[above] - column).abs == row - above }
      columns << column
      place(size, columns).tap { columns.pop }
    end
  end

  def self.fibonacci(n) : Int32
    n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2)
  end

  def self.run
    "#{place(11, [] of Int32)} #{fibonacci(35)}"
  end
end
