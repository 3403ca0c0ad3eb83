# Making a new array from others.
class Array(T)
  def self.product(arrays : Array(Array))
    Indexable.cartesian_product(arrays)
  end

  def self.product(*arrays : Array)
    product(arrays.to_a)
  end

  def self.each_product(arrays : Array(Array), reuse = false, &)
    Indexable.each_cartesian(arrays, reuse) { |row| yield row }
  end

  def self.each_product(*arrays : Array, reuse = false, &)
    each_product(arrays.to_a, reuse) { |row| yield row }
  end

  def +(other : Array(U)) : Array(T | U) forall U
    Array(T | U).new.concat(self).concat(other)
  end

  def -(other : Array(U)) : Array(T) forall U
    return reject { |element| other.includes?(element) } if @size <= 16 || other.size <= 16
    unwanted = other.to_set
    reject { |element| unwanted.includes?(element) }
  end

  def &(other : Array(U)) : Array(T) forall U
    wanted = other.to_set
    self.select { |element| wanted.delete(element) }
  end

  def |(other : Array(U)) : Array(T | U) forall U
    (self + other).uniq!
  end

  def *(times : Int) : Array(T)
    Zoisite.fail("ArgumentError", "Negative array size: #{@size * times}") if times < 0
    Array(T).new(@size * times) { |index| unsafe_fetch(index % @size) }
  end

  def compact
    compact_map { |element| element }
  end

  def flatten
    leaves = [] of typeof(Zoisite::Nesting.leaf(self))
    Zoisite::Nesting.append_leaves(self, leaves)
    leaves
  end

  def uniq : Array(T)
    dup.uniq!
  end

  def uniq(& : T -> _) : Array(T)
    dup.uniq! { |element| yield element }
  end

  def sort : Array(T)
    Array(T).adopt(Zoisite::Sorting.sort(to_storage))
  end

  def sort(& : T, T -> U) : Array(T) forall U
    Array(T).adopt(Zoisite::Sorting.sort(to_storage) { |left, right| yield left, right })
  end

  def sort_by(& : T -> _) : Array(T)
    Array(T).adopt(Zoisite::Sorting.sort_by(to_storage) { |element| yield element })
  end

  def reverse : Array(T)
    dup.reverse!
  end

  def rotate(n = 1) : Array(T)
    dup.rotate!(n)
  end

  def shuffle(random : Random? = nil) : Array(T)
    dup.shuffle!(random)
  end

  def transpose
    width = empty? ? 0 : self[0].size
    Zoisite.out_of_bounds unless all? { |row| row.size == width }
    Array(Array(typeof(Enumerable.element_type(self[0])))).new(width) do |column|
      Array(typeof(Enumerable.element_type(self[0]))).new(@size) { |row| self[row][column] }
    end
  end

  def product(ary : Array(U)) forall U
    cartesian_product(ary)
  end

  def product(enumerable : Enumerable, &)
    each { |left| enumerable.each { |right| yield left, right } }
  end

  def repeated_permutations(size : Int = self.size) : Array(Array(T))
    all = [] of Array(T)
    each_repeated_permutation(size) { |selection| all << selection }
    all
  end

  def each_repeated_permutation(size : Int = self.size, reuse = false, &) : Nil
    selections = Iterator::SelectionIterator(T, Iterator::Selection::RepeatedPermutation).new(to_storage, size, reuse)
    selections.each { |selection| yield selection }
  end
end
