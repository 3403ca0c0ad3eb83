# The twin of routes.cr.
module Routes
  Road = Struct.new(:to, :span)
  FAR = (2**31) - 1

  class Heap
    def initialize
      @items = []
    end

    def push(item)
      place = @items.size
      @items << item
      while place.positive? && less?(place, parent = (place - 1) / 2)
        @items[place], @items[parent] = @items[parent], @items[place]
        place = parent
      end
    end

    def pop
      return @items.pop if @items.size < 2

      least = @items[0]
      @items[0] = @items.pop
      place = 0
      while (child = (place * 2) + 1) < @items.size
        child += 1 if child + 1 < @items.size && less?(child + 1, child)
        break unless less?(child, place)

        @items[place], @items[child] = @items[child], @items[place]
        place = child
      end
      least
    end

    def less?(a, b) = (@items[a] <=> @items[b]).negative?
  end

  def self.distances(roads, start)
    best = Array.new(roads.size, FAR)
    heap = Heap.new
    heap.push([best[start] = 0, start])
    while (entry = heap.pop)
      distance, town = entry
      next if distance > best[town]

      roads[town].each do |road|
        heap.push([best[road.to] = distance + road.span, road.to]) if distance + road.span < best[road.to]
      end
    end
    best
  end

  def self.run
    roads = Array.new(20_000) do |town|
      (1..5).map { |k| Road.new(((town * ((k * 2) + 1)) + (k * k)) % 20_000, ((town * k * 31) % 97) + 1) }
    end
    (0...30).sum { |start| (distances(roads, start) - [FAR]).max }
  end
end
