# Macros that write delegation, equality, hashing and cloning for a type.
class Object
  macro delegate(*methods, to object)
    {% for method in methods %}
      {% name = method.id %}
      {% if name.ends_with?('=') && !["[]=", "==", "!=", "<=", ">=", "==="].includes?(name.stringify) %}
        def {{name}}(value)
          {{object.id}}.{{name}}(value)
        end
      {% else %}
        def {{name}}(*args, **options)
          {{object.id}}.{{name}}(*args, **options)
        end

        def {{name}}(*args, **options, &)
          {{object.id}}.{{name}}(*args, **options) { |*yielded| yield *yielded }
        end
      {% end %}
    {% end %}
  end

  macro forward_missing_to(delegate)
    macro method_missing(call)
      {{delegate}}.\{{call}}
    end
  end

  # Each field's `hash` is given the hasher that the one before it returned.
  macro def_hash(*fields)
    def hash(hasher)
      {{fields.reduce("hasher") { |earlier, field| "(#{field.id}).hash(#{earlier.id})" }.id}}
    end
  end

  # An object equals itself even if a field, such as NaN, does not.
  macro def_equals(*fields)
    {% comparisons = fields.map { |field| "(#{field.id}) == other.#{field.id}" } %}

    def ==(other : self)
      ::Zoisite.identical?(self, other) || !!({{(comparisons.empty? ? "true" : comparisons.join(" && ")).id}})
    end
  end

  macro def_equals_and_hash(*fields)
    def_equals {{fields.splat}}
    def_hash {{fields.splat}}
  end

  macro def_clone
    def clone
      copy = self
      if copy.is_a?(::Reference)
        clone_once(::Zoisite.shallow_copy(copy)) { |unfinished| unfinished.clone_instance_variables }
      else
        copy.clone_instance_variables
        copy
      end
    end

    protected def clone_instance_variables : Nil
      \{% for variable in @type.instance_vars %}
        @\{{variable.name}} = @\{{variable.name}}.clone
      \{% end %}
    end
  end
end
