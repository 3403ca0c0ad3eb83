# Stable sorting of storages. The merge sort is inlined with its comparison, so that each use runs monomorphic code.
module Zoisite::Sorting
  # Sorts *items* in place, and gives them. The block tells whether its first argument goes after its second.
  #
  # Runs of 8 are merged as the digits of a binary counter carry, which finishes each part while it is in the cache.
  private def self.merge_sort(items : Storage(T), &) : Storage(T) forall T
    size = items.size
    spare = size > 8 ? items.between(0, size) : items
    finish = 0
    while finish < size
      start = finish
      while (finish &+= 1) < size && finish & 7 != 0
        item = items[finish]
        place = finish
        while place > start && yield(items[place &- 1], item)
          items[place] = items[place &- 1]
          place &-= 1
        end
        items[place] = item
      end

      width = 8
      while start > 0 && (start & width != 0 || finish == size)
        if start & width != 0
          merge(items, spare, start &- width, start, finish) { |earlier, later| yield earlier, later }
          start &-= width
        end
        width &*= 2
      end
    end
    items
  end

  private def self.merge(items : Storage(T), spare : Storage(T), start : Int32, middle : Int32, finish : Int32, &) : Nil forall T
    return unless yield(items[middle &- 1], items[middle])
    count = middle &- start
    count.times { |index| spare[index] = items[start &+ index] }
    left = 0
    right = middle
    while left < count
      if right < finish && yield(spare[left], items[right])
        items[start] = items[right]
        right &+= 1
      else
        items[start] = spare[left]
        left &+= 1
      end
      start &+= 1
    end
  end

  def self.sort(items : Storage(T)) : Storage(T) forall T
    order = radix_order(items)
    order ? arranged(items, order) : merge_sort(items) { |left, right| after?(right <=> left, right, left) }
  end

  # The block compares two items as `<=>` does.
  def self.sort(items : Storage(T), &) : Storage(T) forall T
    merge_sort(items) { |earlier, later| after?(yield(later, earlier), later, earlier) }
  end

  def self.sort_by(items : Storage(T), & : T -> K) : Storage(T) forall T, K
    keys = Storage(K).for_array(items.size)
    items.size.times { |index| keys[index] = yield items[index] }
    arranged(items, radix_order(keys) || order_of(keys))
  end

  private def self.arranged(items : Storage(T), order : Storage(Int32)) : Storage(T) forall T
    sorted = Storage(T).for_array(order.size)
    order.size.times { |index| sorted[index] = items[order[index]] }
    sorted
  end

  private def self.order_of(keys : Storage) : Storage(Int32)
    order = Storage(Int32).unfilled(keys.size)
    keys.size.times { |index| order[index] = index }
    merge_sort(order) { |left, right| after?(keys[right] <=> keys[left], keys[right], keys[left]) }
  end

  # The order of many numbers or strings, or nil if these keys must be compared.
  private def self.radix_order(keys : Storage(K)) forall K
    {% if K == String %}
      order_of_strings(keys) if keys.size > 100
    {% elsif !K.union? && (K == Char || K <= Number::Primitive) %}
      order_of_numbers(keys) if keys.size > 100
    {% end %}
  end

  # Whether *earlier* goes after *later*, given how *later* compares with it.
  def self.after?(order, later, earlier) : Bool
    checked(order, later, earlier) < 0
  end

  def self.compare(left, right)
    checked(left <=> right, left, right)
  end

  def self.greater?(left, right) : Bool
    left.is_a?(Int::Primitive) && right.is_a?(Int::Primitive) ? left > right : compare(left, right) > 0
  end

  def self.less?(left, right) : Bool
    left.is_a?(Int::Primitive) && right.is_a?(Int::Primitive) ? left < right : compare(left, right) < 0
  end

  private def self.checked(order, left, right)
    raise ArgumentError.new("Comparison of #{left} and #{right} failed") if order.nil?
    order
  end

  @[Native("collections.orderOfNumbers")]
  private def self.order_of_numbers(keys : Storage) : Storage(Int32)?
  end

  @[Native("collections.orderOfStrings")]
  private def self.order_of_strings(keys : Storage) : Storage(Int32)?
  end
end
