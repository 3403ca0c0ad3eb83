# The base of all types that are copied when passed or assigned.
struct Value
  def ==(other)
    false
  end

  def dup
    self
  end
end
