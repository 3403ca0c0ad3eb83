# The twin of tours.cr.
module Tours
  STOPS = 10

  def self.advance?(order)
    pivot = order.size - 2
    pivot -= 1 while pivot >= 0 && order[pivot] > order[pivot + 1]
    return false if pivot.negative?

    larger = order.size - 1
    larger -= 1 while order[larger] < order[pivot]
    order[pivot], order[larger] = order[larger], order[pivot]
    low = pivot + 1
    high = order.size - 1
    while low < high
      order[low], order[high] = order[high], order[low]
      low += 1
      high -= 1
    end
    true
  end

  def self.run
    miles = Array.new(STOPS) { |a| Array.new(STOPS) { |b| (((a * 17) + (b * b * 5)) % 23) + 1 } }
    order = (0...STOPS).to_a
    best = order.dup
    shortest = Float::INFINITY
    ties = 0
    loop do
      length = 0
      (STOPS - 1).times { |leg| length += miles[order[leg]][order[leg + 1]] }
      ties += 1 if (length % 16).zero?
      if length < shortest
        best = order.dup
        shortest = length
      end
      break unless advance?(order)
    end
    "#{best.join} #{shortest} #{ties}"
  end
end
