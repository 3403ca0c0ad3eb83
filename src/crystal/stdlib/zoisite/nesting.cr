# Looks into collections of collections. Only arrays and iterators count as nested.
module Zoisite::Nesting
  # For `typeof`: what *value* gives when flattened by one level.
  def self.member(value)
    value.is_a?(Array) || value.is_a?(Iterator) ? Enumerable.element_type(value) : value
  end

  # For `typeof`: what *value* gives when flattened all the way.
  def self.leaf(value)
    value.is_a?(Array) || value.is_a?(Iterator) ? leaf(Enumerable.element_type(value)) : value
  end

  # For `typeof`: *value* without the members of *type*.
  def self.other_than(value, type : U.class) forall U
    value.is_a?(U) ? Zoisite.out_of_bounds : value
  end

  def self.append_leaves(value, leaves : Array) : Nil
    if value.is_a?(Array) || value.is_a?(Iterator)
      value.each { |member| append_leaves(member, leaves) }
    else
      leaves << value
    end
  end

  # Whether a collection that starts with *value* needs spaces inside its braces, so as not to read as a macro expression.
  def self.braced?(value) : Bool
    value.is_a?(Hash) || value.is_a?(Tuple) || value.is_a?(NamedTuple)
  end
end
