# Business text: lines are formatted, split, parsed into records, grouped and reported.
module Invoices
  record Sale, region : String, item : String, count : Int32, cents : Int32

  def self.parse(line)
    region, item, count, price = line.split(',')
    Sale.new(region.strip.upcase, item, count.to_i, price.delete('.').to_i)
  end

  def self.run
    regions = %w[north south east west]
    lines = Array.new(150_000) { |n| " #{regions[n % 4]},part-#{n * 7 % 500},#{n % 9 + 1},#{n % 80}.#{(n % 100).to_s.rjust(2, '0')}" }
    sales = lines.map { |line| parse(line) }
    report = sales.group_by { |sale| "#{sale.region}/#{sale.item}" }.map do |key, group|
      "%-16s %10d" % {key, group.sum { |sale| sale.count * sale.cents }}
    end
    "#{report.sort.last.squeeze(' ')} #{report.sum(&.size)}"
  end
end
