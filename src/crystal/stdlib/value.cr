# The base of all types that are copied when passed or assigned.
struct Value
  def ==(other)
    false
  end

  # A body of just `self` would give the receiver itself, uncopied.
  def dup
    copy = self
    copy
  end
end
