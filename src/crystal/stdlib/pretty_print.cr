# Lays text out within a width. A group goes on one line if it fits there together with the text that
# follows it up to the next possible break; otherwise each of its own breakables becomes a new line.
class PrettyPrint
  # Its extent is measured as if everything were on one line.
  private class Group
    getter start : Int32
    property reach : Int32 = Int32::MAX
    property column : Int32 = 0
    # Nil until enough text has come to tell.
    property broken : Bool? = nil

    def initialize(@start : Int32)
    end
  end

  private record Break, separator : String, indent : Int32, group : Group

  # What waits for a group's decision.
  @items = Deque(String | Group | Break).new
  @group : Group = Group.new(0)
  # The groups that have ended since the last breakable, and so still have no reach.
  @ended = [] of Group
  @flat_width : Int32 = 0
  @column : Int32

  def self.format(obj, io : IO, width : Int32, newline : String = "\n", indent : Int32 = 0)
    format(io, width, newline, indent) { |printer| obj.pretty_print(printer) }
  end

  def self.format(io : IO, width : Int32, newline : String = "\n", indent : Int32 = 0, &)
    printer = new(io, width, newline, indent)
    yield printer
    printer.flush
    io
  end

  def initialize(@output : IO, @maxwidth : Int32 = 79, @newline : String = "\n", @indent : Int32 = 0)
    @column = indent
    @items << @group
  end

  def text(obj) : Nil
    string = obj.to_s
    @items << string
    @flat_width += string.size
    write_decided
  end

  def breakable(sep : String = " ") : Nil
    @ended.each { |group| group.reach = @flat_width }
    @ended.clear
    @items << Break.new(sep, @indent, @group)
    @flat_width += sep.size
    write_decided
  end

  # A breakable that breaks only if what follows does not fit.
  def fill_breakable(sep : String = " ") : Nil
    group { breakable(sep) }
  end

  def comma : Nil
    text(",")
    breakable
  end

  def group(indent : Int32 = 0, open_obj = "", close_obj = "", &)
    text(open_obj)
    outer = enter_group
    nest(indent) { yield }
    leave_group(outer)
    text(close_obj)
  end

  def nest(indent : Int32 = 1, &)
    @indent += indent
    begin
      yield
    ensure
      @indent -= indent
    end
  end

  def surround(left, right, left_break = "", right_break = "", &) : Nil
    group(1, left, right) do
      breakable(left_break) if left_break
      yield
      breakable(right_break) if right_break
    end
  end

  def list(left, elements, right, &) : Nil
    group(1, left, right) do
      elements.each_with_index do |element, index|
        comma if index > 0
        yield element
      end
    end
  end

  def list(left, elements, right) : Nil
    list(left, elements, right) { |element| element.pretty_print(self) }
  end

  # Writes what has been gathered so far.
  def flush : Nil
    write_decided(final: true)
  end

  private def write_decided(final : Bool = false) : Nil
    while item = @items.first?
      case item
      in String then write(item)
      in Group  then item.column = @column
      in Break
        return unless decide(item.group, final)
        item.group.broken ? start_line(item.indent) : write(item.separator)
      end
      @items.shift
    end
  end

  # Tells whether it is known by now if the group is broken.
  private def decide(group : Group, final : Bool) : Bool
    return true unless group.broken.nil?
    overflows = group.column + Math.min(group.reach, @flat_width) - group.start > @maxwidth
    group.broken = overflows if overflows || final || group.reach < Int32::MAX
    !group.broken.nil?
  end

  private def enter_group : Group
    outer = @group
    @items << (@group = Group.new(@flat_width))
    outer
  end

  private def leave_group(outer : Group) : Nil
    @ended << @group
    @group = outer
  end

  private def write(string : String) : Nil
    @output << string
    @column += string.size
  end

  private def start_line(indent : Int32) : Nil
    @output << @newline << " " * indent
    @column = indent
  end
end
