# Checks on indexes and counts. They raise through the runtime, so a program that never fails compiles no exception code.
module Zoisite
  @[Native("collections.fail")]
  def self.fail(class_name : String, message : String) : NoReturn
  end

  @[Native("collections.outOfBounds")]
  def self.out_of_bounds : NoReturn
  end

  # The position that *index* names among *size* elements, counting from the end if it is negative.
  @[Native("collections.checkedPosition")]
  def self.position(index : Int, size : Int32) : Int32
  end

  # As `position`, but gives -1 if there is no such element.
  @[Native("collections.positionOrNone")]
  def self.position?(index : Int, size : Int32) : Int32
  end

  # *count* as an Int32. If it is negative, raises *complaint*, with the count in place of any "%d".
  @[Native("collections.checkedCount")]
  def self.count(count : Int, complaint : String) : Int32
  end

  # As `count`, for a number that is cut down to *limit* anyway.
  def self.count_up_to(limit : Int32, count : Int, complaint : String) : Int32
    count > limit ? limit : count(count, complaint)
  end

  def self.random_below(limit : Int32, random : Random?) : Int32
    random ? random.rand(limit) : ::rand(limit)
  end
end
