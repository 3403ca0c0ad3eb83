# Permutations, combinations and Cartesian products. `Iterator::Selection` works out the indexes.
module Indexable(T)
  def self.cartesian_product(indexables : Indexable(Indexable))
    each_cartesian(indexables).to_a
  end

  def self.each_cartesian(indexables : Indexable(Indexable), reuse = false, &)
    each_cartesian(indexables, reuse).each { |row| yield row }
  end

  def self.each_cartesian(indexables : Indexable(Indexable), reuse = false)
    Iterator::ProductIterator(typeof(indexables), typeof(Enumerable.element_type(Enumerable.element_type(indexables))))
      .new(indexables, reuse)
  end

  def cartesian_product(*others : Indexable)
    each_cartesian(*others).to_a
  end

  def each_cartesian(*others : Indexable, &)
    each_cartesian(*others).each { |row| yield row }
  end

  def each_cartesian(*others : Indexable)
    Iterator::TupleProductIterator.over({self, *others})
  end

  def permutations(size : Int = self.size) : Array(Array(T))
    each_permutation(size).to_a
  end

  def each_permutation(size : Int = self.size, reuse = false, &) : Nil
    each_permutation(size, reuse).each { |selection| yield selection }
  end

  def each_permutation(size : Int = self.size, reuse = false)
    Iterator::SelectionIterator(T, Iterator::Selection::Permutation).new(to_storage, size, reuse)
  end

  def combinations(size : Int = self.size) : Array(Array(T))
    each_combination(size).to_a
  end

  def each_combination(size : Int = self.size, reuse = false, &) : Nil
    each_combination(size, reuse).each { |selection| yield selection }
  end

  def each_combination(size : Int = self.size, reuse = false)
    Iterator::SelectionIterator(T, Iterator::Selection::Combination).new(to_storage, size, reuse)
  end

  def repeated_combinations(size : Int = self.size) : Array(Array(T))
    each_repeated_combination(size).to_a
  end

  def each_repeated_combination(size : Int = self.size, reuse = false, &) : Nil
    each_repeated_combination(size, reuse).each { |selection| yield selection }
  end

  def each_repeated_combination(size : Int = self.size, reuse = false)
    Iterator::SelectionIterator(T, Iterator::Selection::RepeatedCombination).new(to_storage, size, reuse)
  end
end
