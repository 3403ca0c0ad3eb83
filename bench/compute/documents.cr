require "json"

# JSON: writing objects, and reading them back both typed and untyped.
module Documents
  class Order
    include JSON::Serializable

    getter id : Int32, customer : String, prices : Array(Float64), paid : Bool

    def initialize(@id, @customer, @prices, @paid)
    end
  end

  def self.run
    orders = Array.new(2000) { |id| Order.new(id, "customer #{id % 89}", Array.new(id % 6) { |item| item * 1.25 + id }, id.odd?) }
    (1..25).sum do
      text = orders.to_json
      Array(Order).from_json(text).count(&.paid) + JSON.parse(text).as_a.sum(&.["prices"].size)
    end
  end
end
