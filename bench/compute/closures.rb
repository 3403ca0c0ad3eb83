# Procs that are made, composed, stored and called.
module Closures
  def self.compose(first, second) = ->(value) { second.call(first.call(value)) }

  def self.counter
    count = 0
    ->(value) { value + (count = (count + 1) % 10) }
  end

  def self.run
    (1..20_000).sum do |round|
      steps = Array.new(12) do |index|
        case index % 3
        when 0 then ->(value) { ((value * 3) + round) % 9973 }
        when 1 then ->(value) { value ^ index }
        else counter
        end
      end
      pipeline = steps.reduce { |chain, step| compose(chain, step) }
      (1..80).sum { |value| pipeline.call(value) } % 1000
    end
  end
end
