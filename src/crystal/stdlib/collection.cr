# `require "collection"`: one way to walk and dig into nested hashes and indexables.

# A structure whose members can be reached by a path of keys.
module Digable(X)
  def dig(key : X)
    self[key]
  end

  def dig(key : X, *subkeys)
    value = self[key]
    return value.dig(*subkeys) if value.responds_to?(:dig)
    raise KeyError.new("#{self.class} value not diggable for key: #{key.inspect}")
  end

  def dig?(key : X)
    self[key]?
  end

  def dig?(key : X, *subkeys)
    value = self[key]?
    value.dig?(*subkeys) if value.responds_to?(:dig?)
  end
end

# A structure that holds values of type *Y* under keys or indexes of type *X*.
module Collection(X, Y)
  include Digable(X)

  abstract def [](key_or_index : X)
  abstract def []?(key_or_index : X)
  abstract def each_pair(& : {X, Y} ->) : Nil

  # Gathers all pairs first. A collection with an iterator of its own should override this.
  def each_pair : Iterator({X, Y})
    pairs = [] of {X, Y}
    each_pair { |pair| pairs << pair }
    pairs.each
  end

  # Whether any value is itself a collection.
  def nested? : Bool
    each_pair { |_, value| return true if value.is_a?(Collection) }
    false
  end

  # Yields the path to each leaf, after *prefix*, and the leaf, depth first.
  def traverse(*prefix : *P, &) : Nil forall P
    leaves_from(prefix).each { |entry| yield entry }
  end

  def traverse(&) : Nil
    leaves_from(Tuple.new).each { |entry| yield entry }
  end

  def traverse(*prefix : *P) : Iterator forall P
    leaves_from(prefix)
  end

  def traverse : Iterator
    leaves_from(Tuple.new)
  end

  # :nodoc:
  def leaves_from(prefix : Tuple)
    each_pair.flat_map do |(key, value)|
      path = prefix + {key}
      value.is_a?(Collection) ? value.leaves_from(path) : {path, value}
    end
  end
end

class Hash(K, V)
  include Collection(K, V)

  def each_pair(&) : Nil
    each { |pair| yield pair }
  end

  def each_pair : Iterator({K, V})
    each
  end
end

module Indexable(T)
  include Collection(Int32, T)

  def each_pair(&) : Nil
    each_with_index { |element, index| yield({index, element}) }
  end

  def each_pair : Iterator({Int32, T})
    each_index.map { |index| {index, unsafe_fetch(index).as(T)} }
  end
end

class Object
  # This object, or nil if it is empty.
  def presence
    object = self
    object unless object.responds_to?(:empty?) && object.empty?
  end
end
