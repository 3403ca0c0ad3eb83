# The base of classes, whose instances have an identity.
class Reference
  # Builds an object in the memory at *address*, which is a `ReferenceStorage` or comes from `LibC.malloc`.
  def self.unsafe_construct(address : Pointer, *args, **opts) : self
    object = pre_initialize(address)
    object.initialize(*args, **opts)
    object
  end

  # Makes the memory at *address* an object with only the defaults of its instance variables set.
  def self.pre_initialize(address : Pointer)
    address.settle(allocate)
  end

  @[Native("collections.objectId")]
  def object_id : UInt64
  end

  def same?(other : Reference) : Bool
    Zoisite.identical?(self, other)
  end

  def same?(other : Nil)
    false
  end

  def ==(other : self)
    same?(other)
  end

  def ==(other)
    false
  end

  def dup
    Zoisite.shallow_copy(self)
  end

  # :nodoc:
  def copy_instance_variables(original) : Nil
    {% for variable in @type.instance_vars %}
      @{{variable.name}} = original.as(self).@{{variable.name}}
    {% end %}
  end

  def to_s(io : IO) : Nil
    io << Zoisite.object_label(self.class.name, self) << ">"
  end

  def inspect(io : IO) : Nil
    io << Zoisite.object_label({{@type.name.stringify}}, self)
    printed = exec_recursive(:inspect) do
      {% for variable, index in @type.instance_vars %}
        io << {{index == 0 ? " @#{variable.name}=" : ", @#{variable.name}="}}
        @{{variable.name}}.inspect(io)
      {% end %}
    end
    io << (printed ? ">" : " ...>")
  end

  def pretty_print(pp) : Nil
    {% if @type.overrides?(Reference, "inspect") || @type.instance_vars.empty? %}
      pp.text(inspect)
    {% else %}
      label = Zoisite.object_label({{@type.name.stringify}}, self)
      printed = exec_recursive(:pretty_print) do
        pp.surround(label, ">", left_break: " ", right_break: nil) do
          {% for name, index in @type.instance_vars.map(&.name.stringify).sort %}
            Zoisite.pretty_print_entry(pp, {{"@#{name.id}="}}, @{{name.id}}, first: {{index == 0}})
          {% end %}
        end
      end
      pp.text("#{label} ...>") unless printed
    {% end %}
  end

  # Runs the block and returns true, unless *method* is already running on this object.
  private def exec_recursive(method : Symbol, &)
    return false unless Zoisite.enter(self, method)
    begin
      yield
    ensure
      Zoisite.leave(self, method)
    end
    true
  end

  # Has the block fill *copy*. Where a cycle leads back to this object, gives the copy that is under way.
  private def clone_once(copy, &)
    if unfinished = Zoisite.start_clone(self, copy)
      return unfinished
    end
    begin
      yield copy
    ensure
      Zoisite.finish_clone(self)
    end
    copy
  end
end

class String
  @[Native("collections.stringId")]
  def object_id : UInt64
  end
end

module Zoisite
  # Whether two references are one object. Strings have no identity apart from their bytes.
  @[NativeCode("$0 === $1")]
  def self.identical?(left : Reference, right : Reference) : Bool
  end

  def self.identical?(left : String, right : String) : Bool
    left == right
  end

  def self.identical?(left, right) : Bool
    false
  end

  @[Primitive(:shallow_copy)]
  def self.shallow_copy(object : T) : T forall T
  end

  # The start of an object's printed form: "#<Name:0x1f0".
  @[Native("collections.objectLabel")]
  def self.object_label(class_name : String, object : Reference) : String
  end

  @[Native("collections.enter")]
  def self.enter(object : Reference, method : Symbol) : Bool
  end

  @[Native("collections.leave")]
  def self.leave(object : Reference, method : Symbol) : Nil
  end

  @[Native("collections.startClone")]
  def self.start_clone(original : Reference, copy : T) : T? forall T
  end

  @[Native("collections.finishClone")]
  def self.finish_clone(original : Reference) : Nil
  end
end
