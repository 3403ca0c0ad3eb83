class Object
  # The run-time class of this object.
  @[Primitive(:class)]
  def class : self.class
  end

  def crystal_type_id : Int32
    self.class.crystal_instance_type_id
  end
end

module Zoisite
  def self.cast_to(value, type : T.class) forall T
    value.as(T)
  end

  def self.union_of(left : T.class, right : U.class) forall T, U
    Union(T, U)
  end

  # What stands for a class method that an abstract class leaves to its subclasses.
  def self.abstract_call(type, name : String) : NoReturn
    raise "Can't call '#{name}' on abstract class #{type.name}"
  end

  # What a splat in `Name{*values}` calls.
  def self.append_each(container, values) : Nil
    values.each { |value| container << value }
  end

  # The id of an object's run-time type, by which a call on a large hierarchy picks its method.
  @[NativeCode("$0.$id")]
  def self.type_id(object) : Int32
  end

  # What a failed `as` calls.
  def self.cast_failed(actual, target) : NoReturn
    raise TypeCastError.new("Cast from #{actual.name} to #{target.name} failed")
  end
end

struct Class
  @[Native("core.className")]
  def name : String
  end

  @[Native("core.classId")]
  def crystal_instance_type_id : Int32
  end

  def to_s(io : IO) : Nil
    io << declared_name
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  @[NativeCode("$0 === $1")]
  def ==(other : Class) : Bool
  end

  def ===(other) : Bool
    other.class <= self
  end

  # Whether this class is *other* or inherits from it or includes it.
  @[Native("core.isSubclass")]
  def <=(other : Class) : Bool
  end

  def <(other : Class) : Bool
    self <= other && self != other
  end

  def >=(other : Class) : Bool
    other <= self
  end

  def >(other : Class) : Bool
    other < self
  end

  # *other* as an instance of this class. Raises `TypeCastError` if it is not one.
  def cast(other)
    Zoisite.cast_to(other, self)
  end

  # The union of this type and *other*.
  def |(other : Class)
    Zoisite.union_of(self, other)
  end

  # Whether `nil` is an instance of this type.
  def nilable? : Bool
    ::Nil <= self
  end

  def dup
    self
  end

  def clone
    self
  end

  # A class may redefine `name`, which does not change how it prints.
  @[Native("core.className")]
  private def declared_name : String
  end
end
