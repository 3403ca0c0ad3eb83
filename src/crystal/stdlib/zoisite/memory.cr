# Casts between pointers, references and numbers, over the runtime's made-up addresses and views.
module Zoisite
  def self.pointer_cast(value, target : U.class) forall U
    {% if U <= Pointer %}
      U.pointing_at(value)
    {% elsif U == Nil %}
      nil
    {% elsif U.nilable? %}
      value.object_as(typeof(Example(U).value.not_nil!)) unless value.null?
    {% else %}
      value.object_as(U)
    {% end %}
  end

  def self.reinterpret(value : T, target : U.class) forall T, U
    {% if T == U %}
      value
    {% elsif U <= Enum %}
      U.new(reinterpret(value, typeof(Example(U).value.value)))
    {% elsif T <= Enum %}
      reinterpret(value.value, U)
    {% elsif U <= Pointer && T <= Int %}
      U.new(value)
    {% elsif T <= Pointer && U <= Int %}
      U.new!(value.address)
    {% elsif (T <= Pointer || T <= Reference) && (U <= Pointer || U <= Reference) %}
      pointer_cast(Pointer(Void).pointing_at(value), U)
    {% elsif U <= StaticArray %}
      source = value.is_a?(StaticArray) ? value.to_unsafe : Pointer(T).malloc(1, value)
      elements = typeof(Example(U).value.to_unsafe).pointing_at(source)
      U.new { |index| elements[index] }
    {% elsif T <= StaticArray %}
      Pointer(U).pointing_at(value.to_unsafe).value
    {% elsif [T, U].all? { |type| type <= Number::Primitive || type == Char || type == Bool } %}
      Memory.reinterpret(value, {{T.stringify}}, {{U.stringify}}, U)
    {% elsif T <= U %}
      value
    {% elsif T == Nil %}
      raise TypeCastError.new("Cast from Nil to #{U} failed")
    {% else %}
      {% raise "unsafe_as can't read the bytes of #{T} as #{U}: only numbers, pointers and static arrays of numbers have bytes" %}
    {% end %}
  end
end

module Zoisite::Memory
  @[Native("collections.reinterpret")]
  def self.reinterpret(value, from : String, to : String, target : U.class) : U forall U
  end

  @[Native("collections.badAccess")]
  def self.bad_access(storage : Storage) : NoReturn
  end

  @[Native("collections.storageAddress")]
  def self.address(storage : Storage, type : String, element_size : Int32) : UInt64
  end

  @[Native("collections.byteBase")]
  def self.byte_base(storage : Storage) : Int32
  end

  @[Native("collections.settle")]
  def self.settle(storage : Storage, byte_offset : Int64, object : Reference, size : Int32, type : String, element_size : Int32) : Nil
  end
end

# A type argument includes the subclasses, as the object behind a pointer may.
module Zoisite::Resident(T)
  @[Native("collections.objectAt")]
  def self.at(storage : Storage, byte_offset : Int64, class_name : String) : T
  end
end

struct Zoisite::Storage(T)
  @[Native("collections.storageAt")]
  def self.at(address : UInt64, type : String, element_size : Int32) : self
  end

  @[Native("collections.anchor")]
  def self.anchored_to(object : Reference) : self
  end

  @[Native("collections.recast")]
  def self.recast(storage : Storage, offset : Int32, from : String, from_size : Int32, to : String, to_size : Int32) : self
  end

  # The same elements under a related type.
  @[NativeCode("$0")]
  def self.retyped(storage : Storage) : self
  end
end
