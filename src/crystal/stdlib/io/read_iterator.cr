# Iterates over what a reading method gives, until that is nil.
class Zoisite::ReadIterator(T)
  include Iterator(T)

  def initialize(&@read : -> T?)
  end

  def next
    @read.call || stop
  end
end
