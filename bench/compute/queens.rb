# Recursion and backtracking.
module Queens
  def self.place(size, columns)
    row = columns.size
    return 1 if row == size

    (0...size).sum do |column|
      next 0 if (0...row).any? { |above| columns[above] == column || (columns[above] - column).abs == row - above }

      columns << column
      place(size, columns).tap { columns.pop }
    end
  end

  def self.fibonacci(n) = n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2)

  def self.run = "#{place(11, [])} #{fibonacci(35)}"
end
