# A stable merge sort over plain storages. It is inlined with its comparison, so that each use runs monomorphic code.
module Zoisite::Sorting
  # Gives the sorted elements, in *items* or in another storage. The block tells whether its first argument goes after its second.
  def self.merge_sort(items : Storage(T), &) : Storage(T) forall T
    size = items.size
    index = 0
    while (index &+= 1) < size
      item = items[index]
      place = index
      while place & 7 != 0 && yield(items[place &- 1], item)
        items[place] = items[place &- 1]
        place &-= 1
      end
      items[place] = item
    end

    merged = size > 8 ? items.between(0, size) : items
    width = 8
    while width < size
      place = 0
      while place < size
        left = place
        right = middle = size &- left > width ? left &+ width : size
        finish = size &- middle > width ? middle &+ width : size
        while place < finish
          if right < finish && (left == middle || yield(items[left], items[right]))
            merged[place] = items[right]
            right &+= 1
          else
            merged[place] = items[left]
            left &+= 1
          end
          place &+= 1
        end
      end
      items, merged = merged, items
      width &*= 2
    end
    items
  end

  def self.sort(items : Storage(T)) : Storage(T) forall T
    {% if T == Int32 || T == Char || T == Int64 || T == Float64 %}
      return items if items.size > 64 && sort_numbers(items)
    {% end %}
    merge_sort(items) { |left, right| after?(right <=> left, right, left) }
  end

  # Orders *items* as their *keys* order.
  def self.sort_by_keys(items : Storage(T), keys : Storage) : Storage(T) forall T
    order = order_of(keys)
    sorted = Storage(T).unfilled(order.size)
    order.size.times { |index| sorted[index] = items[order[index]] }
    sorted
  end

  private def self.order_of(keys : Storage) : Storage(Int32)
    order = Storage(Int32).unfilled(keys.size)
    keys.size.times { |index| order[index] = index }
    merge_sort(order) { |left, right| after?(keys[right] <=> keys[left], keys[right], keys[left]) }
  end

  # Whether *earlier* goes after *later*, given how *later* compares with it.
  def self.after?(order, later, earlier) : Bool
    checked(order, later, earlier) < 0
  end

  def self.compare(left, right)
    checked(left <=> right, left, right)
  end

  private def self.checked(order, left, right)
    raise ArgumentError.new("Comparison of #{left} and #{right} failed") if order.nil?
    order
  end

  # Sorts in a typed array, unless a NaN, a negative zero or a bigint would make the result differ.
  @[Native("collections.sortNumbers")]
  private def self.sort_numbers(items : Storage) : Bool
  end
end
