# The twin of balanced.cr.
module Balanced
  class Node
    attr_accessor :left, :right, :level, :value
    attr_reader :key

    def initialize(key, value)
      @key = key
      @value = value
      @left = @right = nil
      @level = 1
    end
  end

  class Map
    def []=(key, value)
      @root = insert(@root, key, value)
    end

    def [](key)
      node = @root
      while node
        return node.value if key == node.key

        node = key < node.key ? node.left : node.right
      end
    end

    private

    def insert(node, key, value)
      return Node.new(key, value) unless node

      case key <=> node.key
      when -1 then node.left = insert(node.left, key, value)
      when 1 then node.right = insert(node.right, key, value)
      else node.value = value
      end
      lift(lean(node))
    end

    def lean(node)
      left = node.left
      return node unless left && left.level == node.level

      node.left = left.right
      left.right = node
      left
    end

    def lift(node)
      right = node.right
      return node unless right && right.right&.level == node.level

      node.right = right.left
      right.left = node
      right.level += 1
      right
    end
  end

  def self.run
    (1..8).sum do |round|
      map = Map.new
      50_000.times { |n| map[n * 7919 % 65_521] = n % round }
      (0...150_000).sum { |n| map[n * 31 % 70_001] || 1 }
    end
  end
end
