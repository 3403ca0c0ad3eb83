module Reloaded
  class Table
    # About 800 kB, which would show if each load kept its own.
    @@cells : Array(Float64) = Array.new(100_000) { |index| index + 0.5 }

    def size : Int32
      @@cells.size
    end
  end
end
