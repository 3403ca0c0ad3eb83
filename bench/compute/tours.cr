# Small arrays of integers, copied and permuted: every order of ten stops.
module Tours
  STOPS = 10

  def self.advance(order) : Bool
    pivot = order.size - 2
    while pivot >= 0 && order[pivot] > order[pivot + 1]
      pivot -= 1
    end
    return false if pivot < 0
    larger = order.size - 1
    while order[larger] < order[pivot]
      larger -= 1
    end
    order[pivot], order[larger] = order[larger], order[pivot]
    low, high = pivot + 1, order.size - 1
    while low < high
      order.swap(low, high)
      low += 1
      high -= 1
    end
    true
  end

  def self.run
    miles = Array.new(STOPS) { |a| Array.new(STOPS) { |b| (a * 17 + b * b * 5) % 23 + 1 } }
    order = (0...STOPS).to_a
    best, shortest, ties = order.dup, Int32::MAX, 0
    loop do
      length = 0
      order.each_cons_pair { |from, to| length += miles[from][to] }
      ties += 1 if length % 16 == 0
      best, shortest = order.dup, length if length < shortest
      break unless advance(order)
    end
    "#{best.join} #{shortest} #{ties}"
  end
end
