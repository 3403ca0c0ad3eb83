module Primes
  # The primes up to a limit, found with the sieve of Eratosthenes.
  class Sieve
    include Enumerable(Int32)

    getter limit : Int32

    def initialize(@limit : Int32)
      raise ArgumentError.new("the limit must be at least 2") if @limit < 2
      @composite = Array(Bool).new(@limit + 1, false)
      (2..Math.sqrt(@limit).to_i).each do |factor|
        (factor * factor).step(to: @limit, by: factor) { |multiple| @composite[multiple] = true } unless @composite[factor]
      end
    end

    def prime?(number : Int32) : Bool
      number >= 2 && !@composite[number]
    end

    def each(& : Int32 ->)
      (2..@limit).each { |number| yield number if prime?(number) }
    end

    # Yields each pair of neighbouring primes that are at least this far apart.
    def each_gap(at_least : Int32, & : Int32, Int32 ->) : Nil
      each_cons_pair { |low, high| yield low, high if high - low >= at_least }
    end
  end
end
