# Checks on indexes and counts. They raise through the runtime, so a program that never fails compiles no exception code.
module Zoisite
  @[Native("collections.fail")]
  def self.fail(class_name : String, message : String) : NoReturn
  end

  @[Native("collections.outOfBounds")]
  def self.out_of_bounds : NoReturn
  end

  # The position that *index* names among *size* elements, counting from the end if it is negative.
  def self.position(index : Int32, size : Int32) : Int32
    below?(index, size) ? index : checked_position(index.to_f64, size)
  end

  def self.position(index : Int, size : Int32) : Int32
    0 <= index && index < size ? index.to_i32! : checked_position(index.to_f64, size)
  end

  # As `position`, but gives -1 if there is no such element.
  def self.position?(index : Int, size : Int32) : Int32
    position_or_none(index.to_f64, size)
  end

  # *count* as an Int32. If it is negative, raises *complaint*, with the count in place of any "%d".
  def self.count(count : Int, complaint : String) : Int32
    checked_count(count.to_f64, complaint)
  end

  # As `count`, for a number that is cut down to *limit* anyway.
  def self.count_up_to(limit : Int32, count : Int, complaint : String) : Int32
    count > limit ? limit : count(count, complaint)
  end

  def self.random_below(limit : Int32, random : Random?) : Int32
    random ? random.rand(limit) : ::rand(limit)
  end

  # One unsigned comparison tests both ends.
  @[NativeCode("$0 >>> 0 < $1")]
  private def self.below?(index : Int32, size : Int32) : Bool
  end

  # The natives take floats, which stand for integers of any type or union of types.
  @[Native("collections.checkedPosition")]
  def self.checked_position(index : Float64, size : Int32) : Int32
  end

  @[Native("collections.positionOrNone")]
  private def self.position_or_none(index : Float64, size : Int32) : Int32
  end

  @[Native("collections.checkedCount")]
  private def self.checked_count(count : Float64, complaint : String) : Int32
  end
end
