module Anyolite
  # Any value of Ruby, of an RPC client or of JavaScript. The value lives for as long as Crystal can reach this.
  class RbRef
    @held : Zoisite::Opaque
    @view : Zoisite::Opaque

    private def initialize(@held : Zoisite::Opaque, @view : Zoisite::Opaque)
    end

    # There are no raw values here: an `RbRef` stands in for them.
    def value : RbRef
      self
    end

    # :ditto:
    def to_unsafe : RbRef
      self
    end

    # Ruby code never sees the undefined value, so this is always false.
    def is_undef? : Bool
      kind == "undefined"
    end

    # Whether the value is nil.
    def is_nil? : Bool
      kind == "nil"
    end

    # Whether the value is true or false.
    def is_bool? : Bool
      kind == "boolean"
    end

    # Whether the value is an Integer of any size.
    def is_fixnum? : Bool
      kind == "integer"
    end

    # Whether the value is a Float.
    def is_float? : Bool
      kind == "float"
    end

    # Whether the value is a String.
    def is_string? : Bool
      kind == "string"
    end

    # Whether the value is a Symbol.
    def is_symbol? : Bool
      kind == "symbol"
    end

    # Whether the value is an Array.
    def is_array? : Bool
      kind == "array"
    end

    # Whether the value is a Hash.
    def is_hash? : Bool
      kind == "hash"
    end

    # Whether the value is a wrapped Crystal object.
    def is_custom? : Bool
      kind == "custom"
    end

    # :nodoc:
    def is_object? : Bool
      kind == "object"
    end

    def is_a_undef? : Bool
      is_undef?
    end

    def is_a_nil? : Bool
      is_nil?
    end

    def is_a_bool? : Bool
      is_bool?
    end

    def is_a_fixnum? : Bool
      is_fixnum?
    end

    def is_a_float? : Bool
      is_float?
    end

    def is_a_string? : Bool
      is_string?
    end

    def is_a_symbol? : Bool
      is_symbol?
    end

    def is_a_array? : Bool
      is_array?
    end

    def is_a_hash? : Bool
      is_hash?
    end

    def is_a_custom? : Bool
      is_custom?
    end

    def is_an_array? : Bool
      is_array?
    end

    # Whether the value is a *type*. A constant that Crystal does not define names a Ruby class, as a String does.
    @[QuotesUndefinedConstant]
    def is_custom?(type : Class | String | RbNamespace) : Bool
      Crossing(Bool).perform("kind_of", {self, Anyolite.operand(type)})
    end

    # :ditto:
    @[QuotesUndefinedConstant]
    def is_a_custom?(type : Class | String | RbNamespace) : Bool
      is_custom?(type)
    end

    # Lets go of the value now. Using this `RbRef` afterwards raises `StaleHandle`; others that hold the value keep it.
    @[Native("anyolite.release")]
    def release : Nil
    end

    @[Native("anyolite.isReleased")]
    def released? : Bool
    end

    # Whether both hold the same object, or equal data such as two Strings. It runs no Ruby.
    @[Native("anyolite.holdsEqual")]
    def ==(other : RbRef) : Bool
    end

    # Ruby's `<=>` of the values, so that they can be sorted. It is nil if Ruby cannot compare them.
    def <=>(other : RbRef) : Int32?
      Crossing(Int32?).perform("send", {self, "<=>", {other}, nil, nil})
    end

    # Ruby's `[]` of the value, with which a block's parameter can be unpacked.
    def [](key) : RbRef
      Crossing(RbRef).perform("send", {self, "[]", {key}, nil, nil})
    end

    def hash(hasher)
      held_hash.hash(hasher)
    end

    # Ruby's `to_s` of the value.
    def to_s(io : IO) : Nil
      io << (is_string? ? Crossing(String).ask("same", {self}) : Crossing(String).perform("send", {self, "to_s", nil, nil, nil}))
    end

    # Ruby's `inspect` of the value.
    def inspect(io : IO) : Nil
      io << (released? ? "#<Anyolite::RbRef released>" : Crossing(String).perform("send", {self, "inspect", nil, nil, nil}))
    end

    private def kind : String
      Crossing(String).ask("kind", {self})
    end

    @[Native("anyolite.heldHash")]
    private def held_hash : Int32
    end
  end
end
