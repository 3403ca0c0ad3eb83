# `getter`, `setter`, `property` and their variants, all expanded by one macro.
class Object
  macro getter(*names, &block)
    ::Zoisite.accessors("@", "", false, {{names.splat}}) {{block}}
  end

  macro getter?(*names, &block)
    ::Zoisite.accessors("@", "?", false, {{names.splat}}) {{block}}
  end

  macro getter!(*names)
    ::Zoisite.accessors("@", "!", false, {{names.splat}}, owner: {{"#{@type}#"}})
  end

  macro setter(*names)
    ::Zoisite.accessors("@", nil, true, {{names.splat}})
  end

  macro property(*names, &block)
    ::Zoisite.accessors("@", "", true, {{names.splat}}) {{block}}
  end

  macro property?(*names, &block)
    ::Zoisite.accessors("@", "?", true, {{names.splat}}) {{block}}
  end

  macro property!(*names)
    ::Zoisite.accessors("@", "!", true, {{names.splat}}, owner: {{"#{@type}#"}})
  end

  macro class_getter(*names, &block)
    ::Zoisite.accessors("@@", "", false, {{names.splat}}) {{block}}
  end

  macro class_getter?(*names, &block)
    ::Zoisite.accessors("@@", "?", false, {{names.splat}}) {{block}}
  end

  macro class_getter!(*names)
    ::Zoisite.accessors("@@", "!", false, {{names.splat}}, owner: {{"#{@type}."}})
  end

  macro class_setter(*names)
    ::Zoisite.accessors("@@", nil, true, {{names.splat}})
  end

  macro class_property(*names, &block)
    ::Zoisite.accessors("@@", "", true, {{names.splat}}) {{block}}
  end

  macro class_property?(*names, &block)
    ::Zoisite.accessors("@@", "?", true, {{names.splat}}) {{block}}
  end

  macro class_property!(*names)
    ::Zoisite.accessors("@@", "!", true, {{names.splat}}, owner: {{"#{@type}."}})
  end
end

module Zoisite
  # *sigil* picks instance or class variables. *reader* is the suffix of the getter macro, or nil for no getter.
  # A block computes the value on first use. *owner* goes before the name in the message about a nil value.
  macro accessors(sigil, reader, writer, *entries, owner = nil, &block)
    {% for entry in entries %}
      {%
        typed = entry.is_a?(TypeDeclaration)
        name = typed ? entry.var.id : entry.is_a?(Assign) ? entry.target.id : entry.id
        variable = "#{sigil.id}#{name}".id
        method = sigil == "@" ? name : "self.#{name}".id
        restriction = typed ? " : #{entry.type}".id : "".id
      %}
      {% if typed && (block || reader == "!") %}
        {{variable}} : ::Union({{entry.type}}, ::Nil){% unless entry.value.is_a?(Nop) %} = {{entry.value}}{% end %}
      {% elsif typed || entry.is_a?(Assign) %}
        {{sigil.id}}{{entry}}
      {% end %}
      {% if reader == "!" %}
        def {{method}}?{% if typed %} : ::Union({{entry.type}}, ::Nil){% end %}
          {{variable}}
        end

        def {{method}}{{restriction}}
          %value = {{variable}}
          ::raise ::NilAssertionError.new({{"#{owner.id}#{name} cannot be nil"}}) if %value.nil?
          %value
        end
      {% elsif block %}
        def {{method}}{{reader.id}}{{restriction}}
          %value = {{variable}}
          if %value.nil?
            {{variable}} = {{yield}}
          else
            %value
          end
        end
      {% elsif reader %}
        def {{method}}{{reader.id}}{{restriction}}
          {{variable}}
        end
      {% end %}
      {% if writer %}
        def {{method}}=({{variable}}{{restriction}})
        end
      {% end %}
    {% end %}
  end
end
