module Benchmark::BM
  # The seconds that one run took.
  class Tms
    getter utime : Float64
    getter stime : Float64
    getter cutime : Float64
    getter cstime : Float64
    getter real : Float64
    getter label : String

    # :nodoc:
    def initialize(@utime, @stime, @cutime, @cstime, @real, @label)
    end

    def total : Float64
      @utime + @stime + @cutime + @cstime
    end

    def to_s(io : IO) : Nil
      io.printf("  %.6f   %.6f   %.6f (  %.6f)", @utime, @stime, total, @real)
    end
  end

  class Job
    @blocks = [] of {String, ->}

    def report(label : String = " ", &block : ->) : Nil
      @blocks << {label, block}
    end

    # :nodoc:
    def execute : Nil
      width = @blocks.max_of?(&.[0].size) || 0
      puts "#{" " * width}       user     system      total        real"
      @blocks.each { |label, block| puts "#{label.ljust(width)} #{Benchmark.measure(label) { block.call }}" }
    end
  end
end
