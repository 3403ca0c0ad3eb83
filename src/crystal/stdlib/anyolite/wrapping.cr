require "./overrides"

# Shows Crystal's types to an interpreter: whole, with `wrap`, or one member at a time.
module Anyolite
  # Wraps a type with its methods, constants and nested types. *under* is a wrapped type or an `RbModule`.
  # A type that is wrapped already is left alone, unless *overwrite* is set.
  macro wrap(rb_interpreter, crystal_module_or_class, under = nil, instance_method_exclusions = nil, class_method_exclusions = nil,
             constant_exclusions = nil, connect_to_superclass = false, include_ancestor_methods = true, use_enum_methods = false,
             wrap_equality_method = false, overwrite = false, verbose = false)
    {% if [instance_method_exclusions, class_method_exclusions, constant_exclusions].all?(&.is_a?(NilLiteral)) %}
      typeof(::Anyolite::WrappedWhole(typeof({{ crystal_module_or_class }})))
    {% end %}
    typeof(::Anyolite::Wrapped(typeof({{ crystal_module_or_class }})))
    ::Anyolite.wrap_type({{ rb_interpreter }}, {{ crystal_module_or_class }}, {{ under }}, {
      written: {{ crystal_module_or_class.stringify }}, instance_exclusions: {{ instance_method_exclusions }},
      class_exclusions: {{ class_method_exclusions }}, constant_exclusions: {{ constant_exclusions }},
      ancestors: {{ include_ancestor_methods }}, enum_methods: {{ use_enum_methods }}, overwrite: {{ overwrite }}, verbose: {{ verbose }},
    })
  end

  macro wrap_class_with_methods(rb_interpreter, crystal_class, under = nil, instance_method_exclusions = nil, class_method_exclusions = nil,
                                constant_exclusions = nil, use_enum_methods = false, wrap_equality_method = false,
                                connect_to_superclass = true, include_ancestor_methods = true, overwrite = false, verbose = false)
    ::Anyolite.wrap(
      {{ rb_interpreter }}, {{ crystal_class }}, {{ under }}, {{ instance_method_exclusions }}, {{ class_method_exclusions }},
      {{ constant_exclusions }}, true, {{ include_ancestor_methods }}, {{ use_enum_methods }}, true, {{ overwrite }}, {{ verbose }}
    )
  end

  macro wrap_module_with_methods(rb_interpreter, crystal_module, under = nil, class_method_exclusions = nil, constant_exclusions = nil,
                                 overwrite = false, verbose = false)
    ::Anyolite.wrap(
      {{ rb_interpreter }}, {{ crystal_module }}, {{ under }}, class_method_exclusions: {{ class_method_exclusions }},
      constant_exclusions: {{ constant_exclusions }}, overwrite: {{ overwrite }}, verbose: {{ verbose }}
    )
  end

  # Wraps a class without any of its members.
  def self.wrap_class(rb_interpreter : RbInterpreter, crystal_class : Class, name : String, under = nil, superclass : Class? = nil) : Nil
    wrap_type(rb_interpreter, crystal_class, under, {written: name, name: name, superclass: superclass, bare: true})
  end

  # Wraps a module without any of its members.
  def self.wrap_module(rb_interpreter : RbInterpreter, crystal_module : Class, name : String, under = nil) : Nil
    wrap_class(rb_interpreter, crystal_module, name, under)
  end

  def self.wrap_constant(rb_interpreter : RbInterpreter, under_module, name : String, crystal_value) : Nil
    Crossing(Nil).perform("add_constant", {rb_interpreter.anchor, operand(under_module), name, crystal_value})
  end

  def self.wrap_constant_under_class(rb_interpreter : RbInterpreter, under_class, name : String, crystal_value) : Nil
    wrap_constant(rb_interpreter, under_class, name, crystal_value)
  end

  # In the macros below, *proc* is syntax: `area` for an instance method, `Geo.dist` otherwise, and *operator* is
  # appended to it. *proc_args* is one type, or an array of types or declarations; *keyword_args* holds declarations.

  macro wrap_constructor(rb_interpreter, crystal_class, proc_args = nil,
                         operator = "", context = nil, block_arg_number = nil, block_return_type = nil, store_block_arg = false)
    ::Anyolite.wrap_member(
      {{ rb_interpreter }}, {{ crystal_class }}, :constructor, "new", new, {{ proc_args }}, nil,
      {{ operator }}, {{ context }}, false, {{ block_arg_number }}, {{ block_return_type }}, {{ store_block_arg }}
    )
  end

  macro wrap_instance_method(rb_interpreter, crystal_class, name, proc, proc_args = nil,
                             operator = "", context = nil, return_nil = false,
                             block_arg_number = nil, block_return_type = nil, store_block_arg = false)
    ::Anyolite.wrap_member(
      {{ rb_interpreter }}, {{ crystal_class }}, :instance, {{ name }}, {{ proc }}, {{ proc_args }}, nil,
      {{ operator }}, {{ context }}, {{ return_nil }}, {{ block_arg_number }}, {{ block_return_type }}, {{ store_block_arg }}
    )
  end

  macro wrap_class_method(rb_interpreter, crystal_class, name, proc, proc_args = nil,
                          operator = "", context = nil, return_nil = false,
                          block_arg_number = nil, block_return_type = nil, store_block_arg = false)
    ::Anyolite.wrap_member(
      {{ rb_interpreter }}, {{ crystal_class }}, :class, {{ name }}, {{ proc }}, {{ proc_args }}, nil,
      {{ operator }}, {{ context }}, {{ return_nil }}, {{ block_arg_number }}, {{ block_return_type }}, {{ store_block_arg }}
    )
  end

  macro wrap_module_function(rb_interpreter, under_module, name, proc, proc_args = nil,
                             operator = "", context = nil, return_nil = false,
                             block_arg_number = nil, block_return_type = nil, store_block_arg = false)
    ::Anyolite.wrap_member(
      {{ rb_interpreter }}, {{ under_module }}, :class, {{ name }}, {{ proc }}, {{ proc_args }}, nil,
      {{ operator }}, {{ context }}, {{ return_nil }}, {{ block_arg_number }}, {{ block_return_type }}, {{ store_block_arg }}
    )
  end

  macro wrap_constructor_with_keywords(rb_interpreter, crystal_class, keyword_args, regular_args = nil,
                                       operator = "", context = nil, block_arg_number = nil, block_return_type = nil,
                                       store_block_arg = false)
    ::Anyolite.wrap_member(
      {{ rb_interpreter }}, {{ crystal_class }}, :constructor, "new", new, {{ regular_args }}, {{ keyword_args }},
      {{ operator }}, {{ context }}, false, {{ block_arg_number }}, {{ block_return_type }}, {{ store_block_arg }}
    )
  end

  macro wrap_instance_method_with_keywords(rb_interpreter, crystal_class, name, proc, keyword_args, regular_args = nil,
                                           operator = "", context = nil, return_nil = false,
                                           block_arg_number = nil, block_return_type = nil, store_block_arg = false)
    ::Anyolite.wrap_member(
      {{ rb_interpreter }}, {{ crystal_class }}, :instance, {{ name }}, {{ proc }}, {{ regular_args }}, {{ keyword_args }},
      {{ operator }}, {{ context }}, {{ return_nil }}, {{ block_arg_number }}, {{ block_return_type }}, {{ store_block_arg }}
    )
  end

  macro wrap_class_method_with_keywords(rb_interpreter, crystal_class, name, proc, keyword_args, regular_args = nil,
                                        operator = "", context = nil, return_nil = false,
                                        block_arg_number = nil, block_return_type = nil, store_block_arg = false)
    ::Anyolite.wrap_member(
      {{ rb_interpreter }}, {{ crystal_class }}, :class, {{ name }}, {{ proc }}, {{ regular_args }}, {{ keyword_args }},
      {{ operator }}, {{ context }}, {{ return_nil }}, {{ block_arg_number }}, {{ block_return_type }}, {{ store_block_arg }}
    )
  end

  macro wrap_module_function_with_keywords(rb_interpreter, under_module, name, proc, keyword_args, regular_args = nil,
                                           operator = "", context = nil, return_nil = false,
                                           block_arg_number = nil, block_return_type = nil, store_block_arg = false)
    ::Anyolite.wrap_member(
      {{ rb_interpreter }}, {{ under_module }}, :class, {{ name }}, {{ proc }}, {{ regular_args }}, {{ keyword_args }},
      {{ operator }}, {{ context }}, {{ return_nil }}, {{ block_arg_number }}, {{ block_return_type }}, {{ store_block_arg }}
    )
  end

  macro wrap_getter(rb_interpreter, crystal_class, name, proc, operator = "", context = nil)
    ::Anyolite.wrap_instance_method({{ rb_interpreter }}, {{ crystal_class }}, {{ name }}, {{ proc }}, nil, {{ operator }}, {{ context }})
  end

  macro wrap_setter(rb_interpreter, crystal_class, name, proc, proc_arg, operator = "=", context = nil)
    ::Anyolite.wrap_instance_method(
      {{ rb_interpreter }}, {{ crystal_class }}, {{ name }}, {{ proc }}, {{ proc_arg }}, {{ operator }}, {{ context }}
    )
  end

  macro wrap_property(rb_interpreter, crystal_class, name, proc, proc_arg, operator_getter = "", operator_setter = "=", context = nil)
    ::Anyolite.wrap_getter({{ rb_interpreter }}, {{ crystal_class }}, {{ name }}, {{ proc }}, {{ operator_getter }}, {{ context }})
    ::Anyolite.wrap_setter(
      {{ rb_interpreter }}, {{ crystal_class }}, ({{ name }}).to_s + "=", {{ proc }}, {{ proc_arg }}, {{ operator_setter }}, {{ context }}
    )
  end

  macro wrap_class_getter(rb_interpreter, crystal_class, name, proc, operator = "", context = nil)
    ::Anyolite.wrap_class_method({{ rb_interpreter }}, {{ crystal_class }}, {{ name }}, {{ proc }}, nil, {{ operator }}, {{ context }})
  end

  macro wrap_class_setter(rb_interpreter, crystal_class, name, proc, proc_arg, operator = "=", context = nil)
    ::Anyolite.wrap_class_method(
      {{ rb_interpreter }}, {{ crystal_class }}, {{ name }}, {{ proc }}, {{ proc_arg }}, {{ operator }}, {{ context }}
    )
  end

  macro wrap_class_property(rb_interpreter, crystal_class, name, proc, proc_arg, operator_getter = "", operator_setter = "=", context = nil)
    ::Anyolite.wrap_class_getter({{ rb_interpreter }}, {{ crystal_class }}, {{ name }}, {{ proc }}, {{ operator_getter }}, {{ context }})
    ::Anyolite.wrap_class_setter(
      {{ rb_interpreter }}, {{ crystal_class }}, ({{ name }}).to_s + "=", {{ proc }}, {{ proc_arg }}, {{ operator_setter }}, {{ context }}
    )
  end

  # :nodoc:
  macro wrap_member(rb, type, side, name, proc, regular, keywords, operator, context, return_nil, block_arity, block_result, stores_block)
    {% empty = proc.is_a?(Path) && proc.names.last.stringify == "Empty" %}
    {% if side != :class || empty %}
      {% receiver = type %}
      {% target = empty ? "" : proc.id.stringify %}
    {% elsif proc.is_a?(Call) %}
      {% receiver = proc.receiver.is_a?(Nop) ? nil : proc.receiver %}
      {% target = proc.name.stringify %}
    {% else %}
      {% receiver = proc %}
      {% target = "" %}
    {% end %}
    ::Anyolite::Crossing(::Nil).perform("add_method", { ({{ rb }}).anchor, {{ type }}, {
      side: {{ side == :instance ? "instance" : "class" }}, name: {{ name }}, receiver: {{ receiver }},
      target: {{ target + operator.id.stringify }},
      regular: {{ regular.stringify }}, keywords: {{ keywords.stringify }}, context: {{ context }}, returns_nil: {{ return_nil }},
      block_arity: {{ block_arity }}, block_result: {{ block_result.stringify }}, stores_block: {{ stores_block }},
    } })
  end

  # :nodoc:
  # Its instances tell `zoisite check`, which runs nothing, what the program wraps.
  class WrappedWhole(T)
  end

  # :nodoc:
  def self.wrap_type(rb : RbInterpreter, type : Class, under, options : NamedTuple) : Nil
    Crossing(Nil).perform("wrap", {rb.anchor, type, operand(under), options})
  end
end
