# Colours, decorations, and the codes that turn them on and off.
module Colorize
  alias Color = ColorANSI | Color256 | ColorRGB

  enum ColorANSI
    Default = 39
    Black   = 30
    Red
    Green
    Yellow
    Blue
    Magenta
    Cyan
    LightGray
    DarkGray = 90
    LightRed
    LightGreen
    LightYellow
    LightBlue
    LightMagenta
    LightCyan
    White

    def fore(io : IO) : Nil
      io << value
    end

    def back(io : IO) : Nil
      io << value + 10
    end
  end

  record Color256, value : UInt8 do
    def fore(io : IO) : Nil
      io << "38;5;#{value}"
    end

    def back(io : IO) : Nil
      io << "48;5;#{value}"
    end
  end

  record ColorRGB, red : UInt8, green : UInt8, blue : UInt8 do
    def fore(io : IO) : Nil
      io << "38;2;#{red};#{green};#{blue}"
    end

    def back(io : IO) : Nil
      io << "48;2;#{red};#{green};#{blue}"
    end
  end

  @[Flags]
  enum Mode
    Bold   = 1
    Bright = 1
    Dim
    Underline
    Blink
    Reverse
    Hidden
    Italic
    BlinkFast
    Strikethrough
    DoubleUnderline
    Overline
  end

  # :nodoc:
  record Style, fore : Color, back : Color, mode : Mode do
    # The codes that start and end each decoration, in the order of the bits of `Mode`.
    private MODE_CODES = [{1, 22}, {2, 22}, {4, 24}, {5, 25}, {7, 27}, {8, 28}, {3, 23}, {6, 26}, {9, 29}, {21, 24}, {53, 55}]

    @@current : Style?

    def self.plain : Style
      new(ColorANSI::Default, ColorANSI::Default, Mode::None)
    end

    # Returns the style that held until now.
    def self.switch(io : IO, style : Style) : Style
      previous = @@current || plain
      io << style.escape_from(previous)
      @@current = style
      previous
    end

    def escape_from(previous : Style) : String
      self == previous ? "" : "\e[#{(previous.ending_codes + starting_codes).join(';')}m"
    end

    protected def starting_codes : Array(String)
      codes = [] of String
      codes << String.build { |io| fore.fore(io) } unless fore == ColorANSI::Default
      codes << String.build { |io| back.back(io) } unless back == ColorANSI::Default
      codes + mode_codes.map(&.[0].to_s)
    end

    protected def ending_codes : Array(String)
      codes = [] of String
      codes << "39" unless fore == ColorANSI::Default
      codes << "49" unless back == ColorANSI::Default
      codes + mode_codes.map(&.[1].to_s)
    end

    private def mode_codes : Array({Int32, Int32})
      (0...MODE_CODES.size).compact_map { |bit| MODE_CODES[bit] if mode.value.bit(bit) == 1 }
    end
  end
end
