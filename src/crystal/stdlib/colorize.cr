require "./colorize/style"

# Colours and decorations for terminals, by ANSI escape codes.
module Colorize
  @@enabled : Bool?

  def self.enabled? : Bool
    enabled = @@enabled
    enabled.nil? ? on_tty_only! : enabled
  end

  def self.enabled=(enabled : Bool) : Bool
    @@enabled = enabled
  end

  def self.on_tty_only! : Bool
    @@enabled = default_enabled?(STDOUT, STDERR)
  end

  def self.default_enabled?(stdout : IO, stderr : IO = stdout) : Bool
    stdout.tty? && stderr.tty? && ENV["TERM"]? != "dumb" && ENV["NO_COLOR"]?.presence.nil?
  end

  def self.reset(io : IO = STDOUT) : Nil
    io << "\e[0m" if enabled?
  end

  def self.with : Colorize::Object(String)
    "".colorize
  end

  module ObjectExtensions
    def colorize : Colorize::Object
      Colorize::Object.new(self)
    end

    def colorize(fore : Symbol)
      colorize.fore(fore)
    end

    def colorize(fore : Color)
      colorize.fore(fore)
    end

    def colorize(fore : UInt8)
      colorize.fore(fore)
    end

    def colorize(r : UInt8, g : UInt8, b : UInt8)
      colorize.fore(r, g, b)
    end
  end
end

class Object
  include Colorize::ObjectExtensions
end

# An object with the style in which it prints.
struct Colorize::Object(T)
  @style : Style
  @enabled : Bool

  def initialize(@object : T)
    @style = Style.plain
    @enabled = Colorize.enabled?
  end

  {% for color in ColorANSI.constants %}
    def {{ color.underscore }} : self
      fore(ColorANSI::{{ color }})
    end

    def on_{{ color.underscore }} : self
      back(ColorANSI::{{ color }})
    end
  {% end %}

  {% for mode in Mode.constants.reject { |name| name == "None" || name == "All" } %}
    def {{ mode.underscore }} : self
      mode(Mode::{{ mode }})
    end
  {% end %}

  {% for layer in %w(fore back) %}
    def {{ layer.id }}(color : Symbol) : self
      {{ layer.id }}(ColorANSI.parse?(color.to_s) || raise ArgumentError.new("Unknown color: #{color}"))
    end

    def {{ layer.id }}({{ layer.id }} : Color) : self
      @style = @style.copy_with({{ layer.id }}: {{ layer.id }})
      self
    end

    def {{ layer.id }}({{ layer.id }} : UInt8) : self
      {{ layer.id }}(Color256.new({{ layer.id }}))
    end

    def {{ layer.id }}(r : UInt8, g : UInt8, b : UInt8) : self
      {{ layer.id }}(ColorRGB.new(r, g, b))
    end
  {% end %}

  def on(color : Symbol) : self
    back(color)
  end

  def mode(mode : Mode) : self
    @style = @style.copy_with(mode: @style.mode | mode)
    self
  end

  def toggle(flag) : self
    @enabled = !!flag
    self
  end

  def to_s(io : IO) : Nil
    surround(io) { io << @object }
  end

  def inspect(io : IO) : Nil
    surround(io) { @object.inspect(io) }
  end

  # Styles what the block writes to *io*, and then goes back to the style that held before.
  def surround(io : IO = STDOUT, &)
    return yield io unless @enabled
    outer = Style.switch(io, @style)
    begin
      yield io
    ensure
      Style.switch(io, outer)
    end
  end

  def ansi_escape : String
    @style.escape_from(Style.plain)
  end

  def ansi_escape(io : IO) : Nil
    io << ansi_escape
  end
end
