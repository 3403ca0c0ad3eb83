# Virtual calls over eight classes: a chain of pricing rules.
module Tariffs
  class Order
    property cents : Int32, weight : Int32, notes = 0

    def initialize(@cents, @weight)
    end
  end

  abstract class Rule
    def initialize(@amount : Int32)
    end

    def applies?(order : Order) : Bool
      order.cents > @amount
    end

    abstract def apply(order : Order)
  end

  {% for name, change in {Fee: "+ @amount", Rebate: "- @amount", Tax: "* 107 // 100", Sale: "* 9 // 10", Rounding: "// 5 * 5",
                          Freight: "+ order.weight * @amount", Cap: "% 90_000"} %}
    class {{name}} < Rule
      def apply(order : Order)
        order.cents = order.cents {{change.id}}
      end
    end
  {% end %}

  class Audit < Rule
    def applies?(order : Order) : Bool
      order.weight.odd?
    end

    def apply(order : Order)
      order.notes += 1
    end
  end

  def self.run
    kinds = [Fee, Rebate, Tax, Sale, Rounding, Freight, Cap, Audit]
    rules = Array(Rule).new(40) { |n| kinds[(n * 5 + n // 8) % 8].new(n + 1) }
    (0...600_000).sum(0_i64) do |n|
      order = Order.new(n % 50_000, n % 13)
      rules.each { |rule| rule.apply(order) if rule.applies?(order) }
      order.cents + order.notes
    end
  end
end
