# Reads several collections in step. Each position of a row keeps its own type.
module Zoisite::Zip
  def self.sources(collections : U) forall U
    {% begin %}
      Zoisite.tuple({% for index in 0...U.size %} source(collections[{{index}}]), {% end %})
    {% end %}
  end

  def self.row(first, sources : U, index : Int32) forall U
    {% begin %}
      {first, {% for position in 0...U.size %} read(sources[{{position}}], index) { Zoisite.out_of_bounds }, {% end %} }
    {% end %}
  end

  def self.row?(first, sources : U, index : Int32) forall U
    {% begin %}
      {first, {% for position in 0...U.size %} read(sources[{{position}}], index) { nil }, {% end %} }
    {% end %}
  end

  # The next element of each iterator. Yields if one has ended.
  def self.next_row(iterators : U, &) forall U
    {% begin %}
      { {% for position in 0...U.size %} read(iterators[{{position}}], 0) { yield }, {% end %} }
    {% end %}
  end

  # The element of each collection at its index in *indexes*.
  def self.pick(collections : U, indexes : Array(Int32)) forall U
    {% begin %}
      { {% for position in 0...U.size %} collections[{{position}}][indexes[{{position}}]], {% end %} }
    {% end %}
  end

  private def self.source(collection)
    collection.is_a?(Indexable) ? collection : collection.each
  end

  private def self.read(source, index : Int32, &)
    if source.is_a?(Indexable)
      index < source.size ? source.unsafe_fetch(index) : yield
    else
      element = source.next
      element.is_a?(Iterator::Stop) ? yield : element
    end
  end
end
