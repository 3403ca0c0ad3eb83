# Procs that are made, composed, stored and called.
module Closures
  alias Step = Int32 -> Int32

  def self.compose(first : Step, second : Step) : Step
    ->(value : Int32) { second.call(first.call(value)) }
  end

  def self.counter : Step
    count = 0
    ->(value : Int32) { value + (count = (count + 1) % 10) }
  end

  def self.run
    (1..20_000).sum do |round|
      steps = Array(Step).new(12) do |index|
        case index % 3
        when 0 then ->(value : Int32) { (value * 3 + round) % 9973 }
        when 1 then ->(value : Int32) { value ^ index }
        else        counter
        end
      end
      pipeline = steps.reduce { |chain, step| compose(chain, step) }
      (1..80).sum { |value| pipeline.call(value) } % 1000
    end
  end
end
