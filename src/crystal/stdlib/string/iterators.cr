class Zoisite::CharIterator
  include Iterator(Char)

  @offset : Int32 = 0

  def initialize(@text : String)
  end

  def next
    return stop if @offset >= @text.bytesize
    char = Zoisite::Text.char_at_offset(@text, @offset)
    @offset += Zoisite::Text.width_at(@text, @offset)
    char
  end
end

class Zoisite::LineIterator
  include Iterator(String)

  @offset : Int32 = 0

  def initialize(@text : String, @chomp : Bool, @remove_empty : Bool)
  end

  def next
    while @offset < @text.bytesize
      from = @offset
      @offset = Zoisite::Text.line_end(@text, from)
      return Zoisite::Text.line(@text, from, @offset, @chomp) unless @remove_empty && Zoisite::Text.line(@text, from, @offset, true).empty?
    end
    stop
  end
end
