# The twin of invoices.cr.
module Invoices
  Sale = Struct.new(:region, :item, :units, :cents)

  def self.parse(line)
    region, item, count, price = line.split(",")
    Sale.new(region.strip.upcase, item, count.to_i, price.delete(".").to_i)
  end

  def self.run
    regions = %w[north south east west]
    lines = Array.new(150_000) do |n|
      " #{regions[n % 4]},part-#{n * 7 % 500},#{(n % 9) + 1},#{n % 80}.#{(n % 100).to_s.rjust(2, "0")}"
    end
    sales = lines.map { |line| parse(line) }
    report = sales.group_by { |sale| "#{sale.region}/#{sale.item}" }.map do |key, group|
      format("%-16<key>s %10<total>d", key:, total: group.sum { |sale| sale.units * sale.cents })
    end
    "#{report.max.squeeze(" ")} #{report.sum(&:size)}"
  end
end
