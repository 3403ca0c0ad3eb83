# Carries any value through a `Void*`.
class Box(T)
  @object : T

  def initialize(@object : T)
  end

  def object : T
    @object
  end

  def self.box(object : T) : Void*
    {% if T <= Pointer || T.union_types.all? { |type| type <= Reference || type == Nil } %}
      Pointer(Void).pointing_at(object)
    {% else %}
      Pointer(Void).pointing_at(Box(T).new(object))
    {% end %}
  end

  def self.unbox(pointer : Void*) : T
    {% if T <= Pointer || T.nilable? && T.union_types.all? { |type| type <= Reference || type == Nil } %}
      Zoisite.pointer_cast(pointer, T)
    {% else %}
      raise NilAssertionError.new({{T.union? ? "Unboxing null pointer in mixed union" : "Unboxing null pointer"}}) if pointer.null?
      {% if T <= Reference %} pointer.object_as(T) {% else %} pointer.object_as(Box(T)).object {% end %}
    {% end %}
  end
end
