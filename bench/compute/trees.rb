# Allocation: many short-lived binary trees beside one that lives on.
module Trees
  class Node
    def self.grow(depth) = depth.zero? ? new(nil, nil) : new(grow(depth - 1), grow(depth - 1))

    def initialize(left, right)
      @left = left
      @right = right
    end

    def count = 1 + (@left&.count || 0) + (@right&.count || 0)
  end

  def self.run
    lasting = Node.grow(16)
    4.step(to: 16, by: 4).sum { |depth| (1 << (19 - depth)).times.sum { Node.grow(depth).count } } + lasting.count
  end
end
