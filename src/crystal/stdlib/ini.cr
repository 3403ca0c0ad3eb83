# Sections of `key = value` lines. Keys before the first heading are in the section `""`.
module INI
  class ParseException < Exception
    getter line_number : Int32
    getter column_number : Int32

    def initialize(message : String, @line_number : Int32, @column_number : Int32)
      super("#{message} at line #{line_number}, column #{column_number}")
    end

    def location : {Int32, Int32}
      {@line_number, @column_number}
    end
  end

  def self.parse(string_or_io : String | IO) : Hash(String, Hash(String, String))
    sections = {} of String => Hash(String, String)
    current, number = "", 0
    string_or_io.each_line do |line|
      number += 1
      case line.lstrip[0]?
      when nil, '#', ';'
        next
      when '['
        sections[current = heading(line, number)] ||= {} of String => String
      else
        key, equals, value = line.partition('=')
        raise ParseException.new("Expected declaration", number, key.size) if equals.empty?
        (sections[current] ||= {} of String => String)[key.strip] = value.strip
      end
    end
    sections
  end

  def self.build(ini, space : Bool = false) : String
    String.build { |io| build(io, ini, space) }
  end

  def self.build(io : IO, ini, space : Bool = false) : Nil
    ini.each { |name, pairs| write_pairs(io, pairs, space) if name == "" }
    ini.each do |name, pairs|
      next if name == ""
      write_pairs(io << '[' << name << "]\n", pairs, space)
      io << '\n'
    end
  end

  private def self.write_pairs(io : IO, pairs, space : Bool) : Nil
    pairs.each { |key, value| io << key << (space ? " = " : "=") << value << '\n' }
  end

  private def self.heading(line : String, number : Int32) : String
    opening, bracket, rest = line.partition(']')
    raise ParseException.new("Unterminated section", number, line.size) if bracket.empty?
    raise ParseException.new("Data after section", number, opening.size + 1) unless rest.blank?
    opening.lstrip.lchop
  end
end
