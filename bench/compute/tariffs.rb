# The twin of tariffs.cr.
module Tariffs
  Order = Struct.new(:cents, :weight, :notes)

  class Rule
    def initialize(amount)
      @amount = amount
    end

    def applies?(order) = order.cents > @amount
  end

  Fee = Class.new(Rule) { def apply(order) = order.cents += @amount }
  Rebate = Class.new(Rule) { def apply(order) = order.cents -= @amount }
  Tax = Class.new(Rule) { def apply(order) = order.cents = order.cents * 107 / 100 }
  Sale = Class.new(Rule) { def apply(order) = order.cents = order.cents * 9 / 10 }
  Rounding = Class.new(Rule) { def apply(order) = order.cents = order.cents / 5 * 5 }
  Freight = Class.new(Rule) { def apply(order) = order.cents += order.weight * @amount }
  Cap = Class.new(Rule) { def apply(order) = order.cents %= 90_000 }

  class Audit < Rule
    def applies?(order) = order.weight.odd?

    def apply(order) = order.notes += 1
  end

  def self.run
    kinds = [Fee, Rebate, Tax, Sale, Rounding, Freight, Cap, Audit]
    rules = Array.new(40) { |n| kinds[((n * 5) + (n / 8)) % 8].new(n + 1) }
    (0...600_000).sum do |n|
      order = Order.new(n % 50_000, n % 13, 0)
      rules.each { |rule| rule.apply(order) if rule.applies?(order) }
      order.cents + order.notes
    end
  end
end
