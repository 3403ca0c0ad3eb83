# Case conversion and normalisation.
class String
  @[Native("text.downcase")]
  def downcase(options : Unicode::CaseOptions = :none) : String
  end

  def downcase(io : IO, options : Unicode::CaseOptions = :none) : Nil
    io << downcase(options).scrub
  end

  @[Native("text.upcase")]
  def upcase(options : Unicode::CaseOptions = :none) : String
  end

  def upcase(io : IO, options : Unicode::CaseOptions = :none) : Nil
    io << upcase(options).scrub
  end

  @[Native("text.capitalize")]
  def capitalize(options : Unicode::CaseOptions = :none) : String
  end

  def capitalize(io : IO, options : Unicode::CaseOptions = :none) : Nil
    io << capitalize(options).scrub
  end

  @[Native("text.underscore")]
  def underscore(options : Unicode::CaseOptions = :none) : String
  end

  def underscore(io : IO, options : Unicode::CaseOptions = :none) : Nil
    io << underscore(options).scrub
  end

  @[Native("text.titleize")]
  def titleize(options : Unicode::CaseOptions = :none, *, underscore_to_space : Bool = false) : String
  end

  def titleize(io : IO, options : Unicode::CaseOptions = :none, *, underscore_to_space : Bool = false) : Nil
    io << titleize(options, underscore_to_space: underscore_to_space).scrub
  end

  @[Native("text.camelcase")]
  def camelcase(options : Unicode::CaseOptions = :none, *, lower : Bool = false) : String
  end

  def camelcase(io : IO, options : Unicode::CaseOptions = :none, *, lower : Bool = false) : Nil
    io << camelcase(options, lower: lower).scrub
  end

  @[Native("text.normalize")]
  def unicode_normalize(form : Unicode::NormalizationForm = :nfc) : String
  end

  def unicode_normalize(io : IO, form : Unicode::NormalizationForm = :nfc) : Nil
    io << unicode_normalize(form)
  end

  def unicode_normalized?(form : Unicode::NormalizationForm = :nfc) : Bool
    unicode_normalize(form) == self
  end

  def compare(other : String, case_insensitive : Bool = false, options : Unicode::CaseOptions = :none) : Int32
    case_insensitive ? scrub.downcase(options) <=> other.scrub.downcase(options) : self <=> other
  end
end
