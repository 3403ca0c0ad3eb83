# A generic balanced search tree with nilable links: insertions and look-ups.
module Balanced
  class Node(K, V)
    property left : Node(K, V)?, right : Node(K, V)?, level = 1, value : V
    getter key : K

    def initialize(@key, @value)
    end
  end

  class Map(K, V)
    @root : Node(K, V)?

    def []=(key : K, value : V)
      @root = insert(@root, key, value)
    end

    def []?(key : K) : V?
      node = @root
      while node
        return node.value if key == node.key
        node = key < node.key ? node.left : node.right
      end
    end

    private def insert(node, key, value) : Node(K, V)
      return Node(K, V).new(key, value) unless node
      case key <=> node.key
      when -1 then node.left = insert(node.left, key, value)
      when 1  then node.right = insert(node.right, key, value)
      else         node.value = value
      end
      lift(lean(node))
    end

    private def lean(node)
      left = node.left
      return node unless left && left.level == node.level
      node.left, left.right = left.right, node
      left
    end

    private def lift(node)
      right = node.right
      return node unless right && right.right.try(&.level) == node.level
      node.right, right.left = right.left, node
      right.level += 1
      right
    end
  end

  def self.run
    (1..8).sum do |round|
      map = Map(Int32, Int32).new
      50_000.times { |n| map[n * 7919 % 65_521] = n % round }
      (0...150_000).sum { |n| map[n * 31 % 70_001]? || 1 }
    end
  end
end
