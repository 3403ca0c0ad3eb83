# One run of `sprintf`. The runtime parses the format and lays out each field; this side converts the arguments.
class Zoisite::Formatter
  def self.format(template : String, args) : String
    formatter = new(template)
    while formatter.advance
      formatter.fill_field(args)
    end
    formatter.result
  end

  @[Native("text.newFormatter")]
  def self.new(template : String) : Zoisite::Formatter
  end

  @[NativeCode("$0.advance()")]
  def advance : Bool
  end

  @[NativeCode("$0.result()")]
  def result : String
  end

  def fill_field(args) : Nil
    apply_width(dynamic_value(args, width_argument)) if width_argument >= 0
    apply_precision(dynamic_value(args, precision_argument)) if precision_argument >= 0
    if key = name
      add_named(argument_at(args, 0), key)
    else
      add(argument_at(args, argument))
    end
  end

  private def argument_at(args, index : Int32)
    raise ArgumentError.new("Too few arguments") if index >= args.size
    args[index]
  end

  private def dynamic_value(args, index : Int32) : Int32
    value = argument_at(args, index)
    return value.to_i32 if value.is_a?(Int)
    raise ArgumentError.new("Expected dynamic value '*' to be an Int - #{value.inspect} (#{value.class})")
  end

  private def add_named(values, key : String) : Nil
    raise ArgumentError.new("One hash or named tuple required") unless values.is_a?(Hash) || values.is_a?(NamedTuple)
    add(values[key])
  end

  private def add(value) : Nil
    if type == 's'
      add_text(value.to_s)
    elsif type == 'c'
      add_character(value)
    elsif base > 0
      raise ArgumentError.new("Expected an integer, not #{value.inspect}") unless value.responds_to?(:to_i)
      add_integer(whole_part(value).to_s(base))
    else
      raise ArgumentError.new("Expected a float, not #{value.inspect}") unless value.responds_to?(:to_f64)
      add_float(value.to_f64)
    end
  end

  # A big number's may not fit an Int32.
  private def whole_part(value : _) : Int
    return value if value.is_a?(Int)
    value.is_a?(Number) && !value.is_a?(Float::Primitive) && value.responds_to?(:to_big_i) ? value.to_big_i : value.to_i
  end

  private def add_character(value) : Nil
    return add_text(value.to_s) if value.is_a?(Char)
    raise ArgumentError.new("Expected a char or integer, not #{value.inspect}") unless value.is_a?(Int)
    add_text(value.to_i32.chr.to_s)
  end

  @[NativeCode("$0.field.type.charCodeAt(0)")]
  private def type : Char
  end

  @[NativeCode("$0.field.argument")]
  private def argument : Int32
  end

  @[NativeCode("$0.field.widthArgument")]
  private def width_argument : Int32
  end

  @[NativeCode("$0.field.precisionArgument")]
  private def precision_argument : Int32
  end

  @[NativeCode("$0.name()")]
  private def name : String?
  end

  @[NativeCode("$0.base()")]
  private def base : Int32
  end

  @[NativeCode("$0.setWidth($1)")]
  private def apply_width(width : Int32) : Nil
  end

  @[NativeCode("$0.setPrecision($1)")]
  private def apply_precision(precision : Int32) : Nil
  end

  @[NativeCode("$0.addText($1)")]
  private def add_text(text : String) : Nil
  end

  @[NativeCode("$0.addInteger($1)")]
  private def add_integer(digits : String) : Nil
  end

  @[NativeCode("$0.addFloat($1)")]
  private def add_float(value : Float64) : Nil
  end
end
