# Iterators over the ways to choose elements, in lexicographic order of their indexes.
module Iterator(T)
  # :nodoc:
  #
  # Each scheme sets up the indexes of the first choice, and advances them; both answer whether there is such a choice.
  module Selection
    module Permutation
      # The indexes after the chosen ones are the unused ones, in ascending order.
      def self.start(indexes : Array(Int32), pool : Int32, count : Int32) : Bool
        pool.times { |index| indexes << index }
        count <= pool
      end

      def self.advance(indexes : Array(Int32), pool : Int32, count : Int32) : Bool
        reverse_from(indexes, count)
        pivot = pool - 2
        while pivot >= 0 && indexes[pivot] > indexes[pivot + 1]
          pivot -= 1
        end
        return false if pivot < 0
        successor = pool - 1
        while indexes[successor] < indexes[pivot]
          successor -= 1
        end
        reverse_from(indexes.swap(pivot, successor), pivot + 1)
        true
      end

      private def self.reverse_from(indexes : Array(Int32), start : Int32) : Nil
        finish = indexes.size
        while start < (finish -= 1)
          indexes.swap(start, finish)
          start += 1
        end
      end
    end

    module Combination
      def self.start(indexes : Array(Int32), pool : Int32, count : Int32) : Bool
        count.times { |index| indexes << index } if count <= pool
        count <= pool
      end

      def self.advance(indexes : Array(Int32), pool : Int32, count : Int32) : Bool
        place = count - 1
        while place >= 0 && indexes[place] == pool - count + place
          place -= 1
        end
        return false if place < 0
        shift = indexes[place] + 1 - place
        place.upto(count - 1) { |later| indexes[later] = later + shift }
        true
      end
    end

    module RepeatedPermutation
      def self.start(indexes : Array(Int32), pool : Int32, count : Int32) : Bool
        count.times { indexes << 0 }
        pool > 0 || count == 0
      end

      def self.advance(indexes : Array(Int32), pool : Int32, count : Int32) : Bool
        Selection.count_up(indexes) { pool }
      end
    end

    module RepeatedCombination
      def self.start(indexes : Array(Int32), pool : Int32, count : Int32) : Bool
        RepeatedPermutation.start(indexes, pool, count)
      end

      def self.advance(indexes : Array(Int32), pool : Int32, count : Int32) : Bool
        place = indexes.rindex { |index| index < pool - 1 }
        indexes.fill(indexes[place] + 1, place, count) if place
        !place.nil?
      end
    end

    # Adds one to a number whose digits are *indexes*; the block gives the base of each place. False on overflow.
    def self.count_up(indexes : Array(Int32), &) : Bool
      (indexes.size - 1).downto(0) do |place|
        return true if (indexes[place] += 1) < yield place
        indexes[place] = 0
      end
      false
    end
  end

  # :nodoc:
  class SelectionIterator(T, Scheme)
    include Iterator(Array(T))

    @count : Int32
    @buffer : Array(T)?
    @available : Bool

    def initialize(@pool : Zoisite::Storage(T), count : Int, reuse)
      @count = Zoisite.count(count, "Size must be positive")
      @buffer = Zoisite::Reuse(T).buffer(reuse)
      @indexes = [] of Int32
      @available = Scheme.start(@indexes, pool.size, @count)
    end

    def next
      return stop unless @available
      selection = @buffer.try(&.clear) || [] of T
      @count.times { |place| selection << @pool[@indexes[place]] }
      @available = Scheme.advance(@indexes, @pool.size, @count)
      selection
    end
  end

  # :nodoc:
  #
  # The product of collections of one type.
  class ProductIterator(Factors, T)
    include Iterator(Array(T))

    @buffer : Array(T)?
    @indexes : Array(Int32)
    @available : Bool

    def initialize(@factors : Factors, reuse)
      @buffer = Zoisite::Reuse(T).buffer(reuse)
      @indexes = Array(Int32).new(factors.size, 0)
      @available = factors.none?(&.empty?)
    end

    def next
      return stop unless @available
      row = @buffer.try(&.clear) || [] of T
      @indexes.each_with_index { |index, place| row << @factors[place][index] }
      @available = Selection.count_up(@indexes) { |place| @factors[place].size }
      row
    end
  end

  # :nodoc:
  #
  # The product of a tuple of collections, whose rows are tuples too.
  class TupleProductIterator(Factors, Row)
    include Iterator(Row)

    @indexes : Array(Int32)
    @available : Bool

    def self.over(factors : Tuple)
      TupleProductIterator(typeof(factors), typeof(Zoisite::Zip.pick(factors, [0]))).new(factors)
    end

    def initialize(@factors : Factors)
      @indexes = Array(Int32).new(factors.size, 0)
      @available = factors.none?(&.empty?)
    end

    def next
      return stop unless @available
      row = Zoisite::Zip.pick(@factors, @indexes)
      @available = Selection.count_up(@indexes) { |place| @factors[place].size }
      row
    end
  end
end
