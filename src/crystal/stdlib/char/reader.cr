# Steps through a String's characters by byte position. At the end, the current character is NUL.
struct Char::Reader
  include Enumerable(Char)

  getter string : String
  getter current_char : Char = '\0'
  getter current_char_width : Int32 = 1
  getter pos : Int32 = 0

  def initialize(@string : String, pos : Int = 0)
    move_to(pos.to_i32)
  end

  # Starts at the last character.
  def initialize(*, at_end @string : String)
    move_to(@string.empty? ? 0 : Zoisite::Text.start_before(@string, @string.bytesize))
  end

  # The invalid byte that the current character stands for, if any.
  def error : UInt8?
    @string.byte_at(@pos) if @current_char == Char::REPLACEMENT && @current_char_width == 1
  end

  def current_char? : Char?
    @current_char if has_next?
  end

  def has_next? : Bool
    @pos < @string.bytesize
  end

  def next_char : Char
    Zoisite.out_of_bounds unless has_next?
    move_to(@pos &+ @current_char_width)
  end

  def next_char? : Char?
    next_char if has_next?
    current_char?
  end

  def peek_next_char : Char
    Zoisite.out_of_bounds unless has_next?
    Zoisite::Text.char_at_offset(@string, @pos &+ @current_char_width)
  end

  def has_previous? : Bool
    @pos > 0
  end

  def previous_char : Char
    previous_char? || Zoisite.out_of_bounds
  end

  def previous_char? : Char?
    move_to(Zoisite::Text.start_before(@string, @pos)) if has_previous?
  end

  def pos=(pos : Int)
    Zoisite.out_of_bounds if pos < 0 || pos > @string.bytesize
    move_to(pos.to_i32)
    pos
  end

  def each(&) : Nil
    while has_next?
      yield @current_char
      move_to(@pos &+ @current_char_width)
    end
  end

  private def move_to(pos : Int32) : Char
    char = Zoisite::Text.char_at_offset(@string, pos)
    @pos = pos
    @current_char_width = char.ascii? ? 1 : Zoisite::Text.width_at(@string, pos)
    @current_char = char
  end
end
