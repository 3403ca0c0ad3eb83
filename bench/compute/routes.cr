# Shortest paths, with a generic binary heap of tuples and lists of edges as records.
module Routes
  record Road, to : Int32, length : Int32

  class Heap(T)
    @items = [] of T

    def push(item : T)
      place = @items.size
      @items << item
      while place > 0
        parent = (place - 1) // 2
        break unless @items[place] < @items[parent]
        @items.swap(place, parent)
        place = parent
      end
    end

    def pop? : T?
      return @items.pop? if @items.size < 2
      least, @items[0] = @items[0], @items.pop
      place = 0
      while (child = place * 2 + 1) < @items.size
        child += 1 if child + 1 < @items.size && @items[child + 1] < @items[child]
        break unless @items[child] < @items[place]
        @items.swap(place, child)
        place = child
      end
      least
    end
  end

  def self.distances(roads, start)
    best = Array.new(roads.size, Int32::MAX)
    heap = Heap({Int32, Int32}).new
    heap.push({best[start] = 0, start})
    while entry = heap.pop?
      distance, town = entry
      next if distance > best[town]
      roads[town].each do |road|
        heap.push({best[road.to] = distance + road.length, road.to}) if distance + road.length < best[road.to]
      end
    end
    best
  end

  def self.run
    roads = Array.new(20_000) { |town| (1..5).map { |k| Road.new((town * (k * 2 + 1) + k * k) % 20_000, (town * k * 31) % 97 + 1) } }
    (0...30).sum { |start| distances(roads, start).reject(Int32::MAX).max }
  end
end
