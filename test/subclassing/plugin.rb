# frozen_string_literal: true

def failure
  yield
rescue StandardError, NotImplementedError => e
  e.message
end

class Roll < Command
  def initialize(sides)
    super("roll")
    @sides = sides
  end

  def run(words) = words.empty? ? nil : "#{words.size}d#{@sides}"
  def weight = 2
  def help = "rolls dice"
  def name = super.upcase
  def describe(prefix = "-", width: 4) = "#{super}|#{width}"
  def later = yield(20)
end

class Lazy < Command; end

class Wrong < Command
  def run(_words) = 42
end

class Doubling < Hook
  def initialize(factor) # rubocop:disable Lint/MissingSuper
    @factor = factor
  end

  def fire(count) = count * @factor
end

class Sale < Pricing
  def discount(cents) = super + 200
end

class Tally
  include Listener

  def on_score(points) = "tally #{@sum = (@sum || 0) + points}"
end

class Crier < Sale
  include Listener

  def on_score(points) = "crier #{total(points)}"
end

roll = Roll.new(6)
puts Bot.try(roll, "a b"), Bot.try(roll, ""), roll.perform("a"), roll.runs
puts Bot.survey(roll), Bot.kind(Echo.new("echo"))
puts Bot.try(Lazy.new("lazy"), ""), Bot.try(Wrong.new("wrong"), "")
p Bot.fire(Doubling.new(3))

sale = Sale.new
p [Bot.checkout(sale), sale.total(1000), Bot.checkout(Pricing.new), Bot.checkout(sale.dup)]
Sale.define_method(:total) { |cents| super(cents) - 1 }
p Bot.checkout(sale)
special = Sale.new
def special.discount(_cents) = 0
p [Bot.checkout(special), Bot.checkout(sale)]

shared = Bot.shared
def shared.total(_cents) = 0
p Bot.checkout(shared)

tally = Tally.new
[tally, Crier.new].each { |listener| Bot.listen(listener) }
p Bot.score(1000), tally.cheer, Bot.listeners.first.equal?(tally), Bot.listeners.map(&:class)
puts(failure { Bot.listen(Object.new) })

20.times { |sides| Bot.add(Roll.new(sides)) }
5000.times { Sale.new }
3.times { GC.start }
p Bot.commands.map(&:class).uniq, Bot.commands.last.perform("x")
p Bot.checkout(sale)

class Words < Source
  attr_reader :ended, :watcher, :kept

  def each(&block)
    @kept = block
    %w[one two three].each(&block)
  ensure
    @ended = @ended.to_i + 1
  end

  def weigh = yield("four", 2) + 1
  def watch(&block) = (@watcher = block)
  def vague = yield
end

words = Words.new
words.prepare
puts words.survey, words.ended, words.watcher.call("abc")
puts(failure { words.kept.call("late") }, failure { words.muddle })
