# Facts about a type that is known only as a type parameter.
module Zoisite::Example(T)
  # Stands for a value of the type inside `typeof`.
  def self.value : T
    value = uninitialized T
    value
  end

  def self.additive_identity
    {% if T.union? && T.union_types.any? { |member| member < Number } %}
      {% raise "`Enumerable#sum` and `#product` do not support Union types. Instead, use `Enumerable#sum(initial)` and " +
               "`#product(initial)`, respectively, with an initial value of the intended type of the call." %}
    {% elsif T.union? %}
      Zoisite::Example({{T.union_types.first}}).additive_identity
    {% elsif T == String %}
      ""
    {% else %}
      type = T
      type.responds_to?(:additive_identity) ? type.additive_identity : type.zero
    {% end %}
  end

  def self.multiplicative_identity
    typeof(additive_identity).multiplicative_identity
  end
end
