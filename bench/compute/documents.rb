require "json"

# JSON: writing objects, and reading them back both typed and untyped.
module Documents
  Order = Struct.new(:id, :customer, :prices, :paid, keyword_init: true)

  def self.run
    orders = Array.new(2000) do |id|
      Order.new(id:, customer: "customer #{id % 89}", prices: Array.new(id % 6) { |item| (item * 1.25) + id }, paid: id.odd?)
    end
    (1..25).sum do
      text = JSON.generate(orders.map(&:to_h))
      typed = JSON.parse(text, symbolize_names: true).map { |fields| Order.new(**fields) }
      typed.count(&:paid) + JSON.parse(text).sum { |order| order["prices"].size }
    end
  end
end
