# How a terminal passes on what is typed. Only that of standard input can be set.
class IO::FileDescriptor < IO
  def cooked! : Nil
    @descriptor.set_terminal_mode("cooked")
  end

  def raw! : Nil
    @descriptor.set_terminal_mode("raw")
  end

  def noecho! : Nil
    @descriptor.set_terminal_mode("noecho")
  end

  def echo! : Nil
    cooked!
  end

  def cooked(& : self -> _)
    in_terminal_mode("cooked") { yield self }
  end

  def raw(& : self -> _)
    in_terminal_mode("raw") { yield self }
  end

  def noecho(& : self -> _)
    in_terminal_mode("noecho") { yield self }
  end

  def echo(& : self -> _)
    cooked { yield self }
  end

  private def in_terminal_mode(mode : String, &)
    previous = @descriptor.set_terminal_mode(mode)
    begin
      yield
    ensure
      @descriptor.set_terminal_mode(previous)
    end
  end
end
