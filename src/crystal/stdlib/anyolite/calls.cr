# Calls into Ruby. The result is an `RbRef` unless *cast_to* names a type. A name is a String or a Symbol,
# *args* is an Array, a Tuple or nil, and *kwargs* is a NamedTuple, a Hash or nil. A *crystal_class* is a
# wrapped type, an `RbClass`, or the name of a Ruby class. A Crystal block gets `RbRef`s, a splat an Array of them, and may `break`.
module Anyolite
  # Runs Ruby code in the current interpreter. *file* is its name in backtraces and `__FILE__`.
  macro eval(str, cast_to = nil, context = nil, file = nil)
    ::Anyolite.crossing({{ cast_to }}, {{ context }}).perform("eval", {nil, ({{ str }}), {% if file.is_a?(NilLiteral) %} nil {% else %} ({{ file }}).try(&.to_s) {% end %}})
  end

  # Converts the value that an `RbRef` holds.
  macro cast_to_crystal(rbref, cast_type, context = nil)
    ::Anyolite.crossing({{ cast_type }}, {{ context }}).ask("same", { ({{ rbref }}) })
  end

  # The Ruby object for `self`.
  macro self_in_rb
    ::Anyolite.create_rb_ref(self)
  end

  macro call_rb_method_of_object(value, name, args = nil, block = nil, cast_to = nil, context = nil, kwargs = nil, &body)
    ::Anyolite.send_to("send", {{ value }}, {{ name }}, {{ args }}, {{ block }}, {{ cast_to }}, {{ context }}, {{ kwargs }}) {{ body }}
  end

  macro call_rb_method_of_class(crystal_class, name, args = nil, block = nil, cast_to = nil, context = nil, kwargs = nil, &body)
    ::Anyolite.send_to(
      "send_to_class", {{ crystal_class }}, {{ name }}, {{ args }}, {{ block }}, {{ cast_to }}, {{ context }}, {{ kwargs }}
    ) {{ body }}
  end

  # Calls a method on the Ruby object for `self`, so a Ruby subclass can answer.
  macro call_rb_method(name, args = nil, block = nil, cast_to = nil, context = nil, kwargs = nil, &body)
    ::Anyolite.call_rb_method_of_object(self, {{ name }}, {{ args }}, {{ block }}, {{ cast_to }}, {{ context }}, {{ kwargs }}) {{ body }}
  end

  # Calls a method on the class of `self`.
  macro call_rb_class_method(name, args = nil, block = nil, cast_to = nil, context = nil, kwargs = nil, &body)
    ::Anyolite.call_rb_method_of_class(
      ::Anyolite.class_of(self), {{ name }}, {{ args }}, {{ block }}, {{ cast_to }}, {{ context }}, {{ kwargs }}
    ) {{ body }}
  end

  macro call_rb_block(block_value, args = nil, cast_to = nil, context = nil, kwargs = nil)
    ::Anyolite.crossing({{ cast_to }}, {{ context }}).perform("call_block", { ({{ block_value }}), ({{ args }}), ({{ kwargs }}) })
  end

  # Reads an instance variable. The `@` may be left out.
  macro get_iv(object, name, cast_to = nil, context = nil)
    ::Anyolite.crossing({{ cast_to }}, {{ context }}).perform("get_iv", {::Anyolite.operand({{ object }}), ({{ name }})})
  end

  # Reads a class variable, which is nil until it is set. The `@@` may be left out.
  macro get_cv(crystal_class, name, cast_to = nil, context = nil)
    ::Anyolite.crossing({{ cast_to }}, {{ context }}).perform("get_cv", {::Anyolite.operand({{ crystal_class }}), ({{ name }})})
  end

  # Reads a global variable. The `$` may be left out.
  macro get_gv(name, cast_to = nil, context = nil)
    ::Anyolite.crossing({{ cast_to }}, {{ context }}).perform("get_gv", { ({{ name }}) })
  end

  def self.set_iv(object, name : String | Symbol, value) : Nil
    Crossing(Nil).perform("set_iv", {operand(object), name, operand(value)})
  end

  def self.set_cv(crystal_class, name : String | Symbol, value) : Nil
    Crossing(Nil).perform("set_cv", {operand(crystal_class), name, operand(value)})
  end

  def self.set_gv(name : String | Symbol, value) : Nil
    Crossing(Nil).perform("set_gv", {name, operand(value)})
  end

  # Converts a Crystal value and holds the Ruby object that it becomes.
  def self.create_rb_ref(obj) : RbRef
    Crossing(RbRef).perform("hold", {operand(obj)})
  end

  # The block of the running method, which needs `StoreBlockArg`, or nil if it got none.
  def self.obtain_given_rb_block : RbRef?
    Crossing(RbRef?).ask("given_block", {nil})
  end

  def self.does_obj_respond_to(value, name : String | Symbol) : Bool
    Crossing(Bool).perform("send", {operand(value), "respond_to?", {name}, nil, nil})
  end

  def self.does_class_respond_to(crystal_class, name : String | Symbol) : Bool
    Crossing(Bool).perform("send_to_class", {operand(crystal_class), "respond_to?", {name}, nil, nil})
  end

  # Whether a Crystal object has a live wrapper.
  def self.referenced_in_ruby?(value) : Bool
    RbInterpreter.any_open? && Crossing(Bool).ask("has_wrapper", {value})
  end

  def self.get_rb_class_obj_of(crystal_class) : RbRef
    Crossing(RbRef).perform("class_of", {operand(crystal_class)})
  end

  # How many calls into the current interpreter are in progress.
  def self.get_interpreter_depth : UInt32
    RbInterpreter.any_open? ? RbInterpreter.current.depth : 0_u32
  end

  # :nodoc:
  def self.class_of(value)
    value.is_a?(Class) ? value : value.class
  end

  # :nodoc:
  macro send_to(operation, receiver, name, args, block, cast_to, context, kwargs, &body)
    {% if body.is_a?(Block) %}
      {% splat = body.splat_index %}
      {% arity = splat ? body.args.size - 1 : body.args.size %}
      {% body.raise "a call into Ruby takes either `block:` or a Crystal block, not both" unless block.is_a?(NilLiteral) %}
      ::Anyolite::Blocks.call(
        ::Anyolite.crossing({{ cast_to }}, {{ context }}), {{ operation }},
        {::Anyolite.operand({{ receiver }}), ({{ name }}), ({{ args }}), ({{ kwargs }})}, {{ arity }}, {{ !!splat }}
      ) do |%items|
        {% if splat %}
          %rest = %items.delete_at({{ splat }}, %items.size - {{ arity }})
          ::Anyolite::Blocks.once(
            {% for param, index in body.args %}
              {% if index == splat %} %rest, {% else %} %items[{{ index < splat ? index : index - 1 }}], {% end %}
            {% end %}
          ) do |{{ body.args.splat }}|
            {{ body.body }}
          end
        {% else %}
          ::Anyolite::Blocks.once({% for param, index in body.args %} %items[{{ index }}], {% end %}) {{ body }}
        {% end %}
      end
    {% else %}
      ::Anyolite.crossing({{ cast_to }}, {{ context }}).perform({{ operation }}, {
        ::Anyolite.operand({{ receiver }}), ({{ name }}), ({{ args }}), ({{ kwargs }}), ({{ block }}),
      })
    {% end %}
  end
end
