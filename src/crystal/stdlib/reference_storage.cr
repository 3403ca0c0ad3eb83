# Room for one instance of the class *T*, to be built with `T.unsafe_construct`.
struct ReferenceStorage(T) < Value
  @object : T?

  private def initialize(@object : T?)
  end

  def to_reference : T
    @object ||= T.allocate
  end

  # Compares the objects' instance variables as memory would, without calling `T#==`.
  def ==(other : ReferenceStorage(T)) : Bool
    {% for variable in T.instance_vars %}
      mine = to_reference.@{{variable.name}}
      theirs = other.to_reference.@{{variable.name}}
      return false unless mine.is_a?(Reference) ? Zoisite.identical?(mine, theirs) : mine == theirs
    {% end %}
    true
  end

  def ==(other) : Bool
    false
  end

  def hash(hasher)
    {% for variable in T.instance_vars %}
      value = to_reference.@{{variable.name}}
      hasher = value.is_a?(Reference) ? value.object_id.hash(hasher) : value.hash(hasher)
    {% end %}
    hasher
  end

  def dup
    copy = uninitialized self
    copy.to_reference.copy_instance_variables(to_reference)
    copy
  end

  def to_s(io : IO) : Nil
    io << "ReferenceStorage(" << Zoisite.object_label(T.name, to_reference) << ">)"
  end
end
