module Pricing
  CENTS_PER_PACK = {
    "tea"  => {1 => 100, 6 => 550, 25 => 2150},
    "cake" => {1 => 250, 4 => 900},
  }

  record Quote, sku : String, count : Int32, cents : Int32

  class UnknownItem < Exception
    getter sku : String

    def initialize(@sku : String)
      super("nothing is sold as #{@sku}")
    end
  end

  # The cheapest way to buy at least `count`, in packs of any size.
  def self.quote(sku : String, count : Int32) : Quote
    packs = CENTS_PER_PACK[sku]? || raise UnknownItem.new(sku)
    count = count.clamp(0, 100_000)
    cheapest = [0]
    1.upto(count) do |wanted|
      cheapest << packs.min_of { |size, cents| cents + cheapest[Math.max(0, wanted - size)] }
    end
    Quote.new(sku, count, cheapest.last)
  end
end
