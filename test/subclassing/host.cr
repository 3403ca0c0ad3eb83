abstract class Command
  getter name : String
  getter runs = 0

  def initialize(@name : String)
  end

  abstract def run(words : Array(String)) : String?
  abstract def weight

  def help : String?
    nil
  end

  def perform(line : String) : String
    @runs += 1
    "#{name}: #{run(line.split) || "nothing"} (#{help || "no help"})"
  end

  def describe(prefix : String = "-", *, width : Int32 = 4) : String
    prefix * width
  end

  def later(&block : Int32 -> Int32) : Int32
    block.call(1)
  end

  def each_alias(& : String ->) : Nil
    yield name
  end
end

class Echo < Command
  def run(words : Array(String)) : String?
    words.join(" ")
  end

  def weight
    1.5
  end
end

abstract class Hook
  abstract def fire(count : Int32) : Float64
end

class Pricing
  def discount(cents : Int32) : Int32
    cents // 100
  end

  def total(cents : Int32) : Int32
    cents - discount(cents)
  end
end

module Listener
  abstract def on_score(points : Int32) : String

  def cheer : String
    on_score(100).upcase
  end
end

abstract class Source
  include Enumerable(String)

  abstract def weigh(& : String, Int32 -> Int32) : Int32
  abstract def watch(&block : String -> String) : Nil
  abstract def vague(&)

  def survey : String
    seen = 0
    first = each { |word| break word if (seen += 1) == 2 }
    "#{map(&.upcase)} #{first} #{seen} #{weigh { |word, count| word.size * count }} #{starting("t")} #{starting("z").inspect}"
  end

  def starting(letter : String) : String?
    each { |word| return word if word.starts_with?(letter) }
    nil
  end

  def prepare : Nil
    watch(&.reverse)
  end

  def muddle : Nil
    vague { }
  end
end

module Bot
  class_getter commands = [] of Command
  class_getter listeners = [] of Listener
  class_getter shared = Pricing.new

  def self.add(command : Command) : Nil
    commands << command
  end

  def self.listen(listener : Listener) : Nil
    listeners << listener
  end

  def self.score(points : Int32) : Array(String)
    listeners.map(&.on_score(points))
  end

  def self.try(command : Command, line : String) : String
    command.perform(line)
  rescue error
    "#{error.class}: #{error.message}"
  end

  def self.survey(command : Command) : String
    "#{command.describe} #{command.later { |n| n + 1 }} #{command.weight}"
  end

  def self.fire(hook : Hook) : Float64
    hook.fire(2)
  end

  def self.kind(command : Command) : String
    case command
    in Echo then "echo of #{{{ Command.subclasses.size }}}"
    end
  end

  def self.checkout(pricing : Pricing) : Int32
    pricing.total(1000)
  end
end
