# Allocation: many short-lived binary trees beside one that lives on.
module Trees
  class Node
    def self.grow(depth) : Node
      depth == 0 ? new(nil, nil) : new(grow(depth - 1), grow(depth - 1))
    end

    def initialize(@left : Node?, @right : Node?)
    end

    def count : Int32
      1 + (@left.try(&.count) || 0) + (@right.try(&.count) || 0)
    end
  end

  def self.run
    lasting = Node.grow(16)
    4.step(to: 16, by: 4).sum { |depth| (1 << (19 - depth)).times.sum { Node.grow(depth).count } } + lasting.count
  end
end
