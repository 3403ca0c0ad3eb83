# What kind of character a Char is, and its other cases.
struct Char
  @[NativeCode("$0 < 128")]
  def ascii? : Bool
  end

  def ascii_number? : Bool
    self >= '0' && self <= '9'
  end

  def ascii_number?(base : Int) : Bool
    !to_i?(base).nil?
  end

  def ascii_lowercase? : Bool
    self >= 'a' && self <= 'z'
  end

  def ascii_uppercase? : Bool
    self >= 'A' && self <= 'Z'
  end

  def ascii_letter? : Bool
    ascii_lowercase? || ascii_uppercase?
  end

  def ascii_alphanumeric? : Bool
    ascii_letter? || ascii_number?
  end

  def ascii_whitespace? : Bool
    self == ' ' || (self >= '\t' && self <= '\r')
  end

  def ascii_control? : Bool
    self < ' ' || self == '\u007F'
  end

  def hex? : Bool
    ascii_number?(16)
  end

  def number? : Bool
    ascii? ? ascii_number? : unicode_number?
  end

  def lowercase? : Bool
    ascii? ? ascii_lowercase? : unicode_lowercase?
  end

  def uppercase? : Bool
    ascii? ? ascii_uppercase? : unicode_uppercase?
  end

  def letter? : Bool
    ascii? ? ascii_letter? : unicode_letter?
  end

  def control? : Bool
    ascii? ? ascii_control? : unicode_control?
  end

  def alphanumeric? : Bool
    letter? || number?
  end

  @[Native("text.isTitlecase")]
  def titlecase? : Bool
  end

  @[Native("text.isWhitespace")]
  def whitespace? : Bool
  end

  @[Native("text.isMark")]
  def mark? : Bool
  end

  @[Native("text.isPrintable")]
  def printable? : Bool
  end

  # Whether this is in every one of *sets*, each written like "a-z" or "^aeiou".
  def in_set?(*sets : String) : Bool
    sets.all? { |set| Zoisite::Text.in_set?(self, set) }
  end

  @[Native("text.downcaseChar")]
  def downcase(options : Unicode::CaseOptions = :none) : Char
  end

  def downcase(options : Unicode::CaseOptions = :none, &)
    to_s.downcase(options).each_char { |char| yield char }
  end

  def downcase(io : IO, options : Unicode::CaseOptions = :none) : Nil
    io << to_s.downcase(options)
  end

  @[Native("text.upcaseChar")]
  def upcase(options : Unicode::CaseOptions = :none) : Char
  end

  def upcase(options : Unicode::CaseOptions = :none, &)
    to_s.upcase(options).each_char { |char| yield char }
  end

  def upcase(io : IO, options : Unicode::CaseOptions = :none) : Nil
    io << to_s.upcase(options)
  end

  @[Native("text.titlecaseChar")]
  def titlecase(options : Unicode::CaseOptions = :none) : Char
  end

  def titlecase(options : Unicode::CaseOptions = :none, &)
    to_s.capitalize(options).each_char { |char| yield char }
  end

  def titlecase(io : IO, options : Unicode::CaseOptions = :none) : Nil
    io << to_s.capitalize(options)
  end

  @[Native("text.isNumber")]
  private def unicode_number? : Bool
  end

  @[Native("text.isLowercase")]
  private def unicode_lowercase? : Bool
  end

  @[Native("text.isUppercase")]
  private def unicode_uppercase? : Bool
  end

  @[Native("text.isLetter")]
  private def unicode_letter? : Bool
  end

  @[Native("text.isControl")]
  private def unicode_control? : Bool
  end
end
