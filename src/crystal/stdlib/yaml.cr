# Reading and writing YAML.
module YAML
  class Error < Exception
  end

  class ParseException < Error
    getter line_number : Int32
    getter column_number : Int32

    def initialize(message : String?, line_number : Int, column_number : Int, context_info : {String, Int32, Int32}? = nil)
      @line_number = line_number.to_i32
      @column_number = column_number.to_i32
      context = context_info.try { |(what, line, column)| ", #{what} at line #{line}, column #{column}" }
      super("#{message} at line #{line_number}, column #{column_number}#{context}")
    end

    def location : {Int32, Int32}
      {line_number, column_number}
    end
  end

  def self.parse(data : String | IO) : Any
    Schema::Core.parse(data)
  end

  def self.parse_all(data : String | IO) : Array(Any)
    Schema::Core.parse_all(data)
  end

  # The release of libyaml whose layout the emitter follows.
  def self.libyaml_version : SemanticVersion
    SemanticVersion.new(0, 2, 5)
  end

  def self.dump(object : _) : String
    object.to_yaml
  end

  def self.dump(object : _, io : IO) : Nil
    object.to_yaml(io)
  end

  def self.build(&) : String
    String.build { |io| build(io) { |yaml| yield yaml } }
  end

  def self.build(io : IO, &) : Nil
    Builder.build(io) { |yaml| yaml.stream { yaml.document { yield yaml } } }
  end
end

require "base64"
require "semantic_version"
require "./document/any"
require "./document/support"
require "./yaml/enums"
require "./yaml/pull_parser"
require "./yaml/nodes"
require "./yaml/nodes/parser"
require "./yaml/nodes/builder"
require "./yaml/parse_context"
require "./yaml/builder"
require "./yaml/emitter"
require "./yaml/schema"
require "./yaml/any"
require "./yaml/to_yaml"
require "./yaml/from_yaml"
require "./yaml/converters"
require "./yaml/serializable"
