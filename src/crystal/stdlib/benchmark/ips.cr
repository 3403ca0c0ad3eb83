# Iterations per second. A warm-up finds how many calls fill 100 ms, and batches of that size are then timed.
module Benchmark::IPS
  class Job
    property items = [] of Entry

    @calculation : Time::Span
    @warmup : Time::Span

    def initialize(calculation : Time::Span | Number = 5, warmup : Time::Span | Number = 2, @interactive : Bool = STDOUT.tty?)
      @calculation = calculation.to_f.seconds
      @warmup = warmup.to_f.seconds
    end

    def report(label : String = "", &action : ->) : Entry
      Entry.new(label, action).tap { |entry| @items << entry }
    end

    def execute : Nil
      @items.each { |entry| warm_up(entry) }
      @items.each do |entry|
        time_batches(entry)
        show_progress if @interactive
      end
    end

    def report : Nil
      finished = @items.select(&.ran?)
      finished.each do |entry|
        label = entry.label.rjust(finished.max_of(&.label.size))
        comparison = entry.human_compare.rjust(finished.max_of(&.human_compare.size))
        printf("%s %s (%s) (±%5.2f%%)  %s\n", label, entry.human_mean, entry.human_iteration_time, entry.relative_stddev, comparison)
      end
    end

    private def warm_up(entry : Entry) : Nil
      start, calls = Time.instant, 0_i64
      while calls == 0 || start.elapsed < @warmup
        # The clock is read less and less often, since reading it may cost more than a call.
        entry.cycles = (calls // 16 + 1).to_i
        entry.call_for_100ms
        calls += entry.cycles
      end
      entry.set_cycles(start.elapsed, calls)
    end

    private def time_batches(entry : Entry) : Nil
      start, rates = Time.instant, [] of Float64
      while rates.empty? || start.elapsed < @calculation
        rates << entry.cycles / Time.measure { entry.call_for_100ms }.total_seconds
      end
      entry.calculate_stats(rates)
      finished = @items.select(&.ran?)
      finished.each { |each| each.slower = finished.max_of(&.mean) / each.mean }
    end

    # Leaves the cursor where the next report will overwrite this one.
    private def show_progress : Nil
      report
      print "\e[#{@items.count(&.ran?)}A"
    end
  end

  class Entry
    property label : String
    property action : ->
    property! cycles : Int32
    property! size : Int32
    property! mean : Float64
    property! variance : Float64
    property! stddev : Float64
    property! relative_stddev : Float64
    property! slower : Float64

    def initialize(@label : String, @action : ->)
    end

    def ran? : Bool
      !@size.nil?
    end

    def call : Nil
      @action.call
    end

    def call_for_100ms : Nil
      cycles.times { call }
    end

    def set_cycles(duration : Time::Span, iterations : Int) : Nil
      @cycles = (iterations / duration.total_milliseconds * 100).clamp(1.0, 1e9).to_i
    end

    def calculate_stats(samples : Enumerable) : Nil
      @size = samples.size
      @mean = samples.sum(&.to_f) / size
      @variance = samples.sum { |sample| (sample - mean) ** 2 } / size
      @stddev = Math.sqrt(variance)
      @relative_stddev = 100 * (stddev / mean)
    end

    def human_mean : String
      scaled(mean, Math.log10(mean) // 3, ' ').rjust(7)
    end

    def human_iteration_time : String
      steps = (Math.log10(1 / mean) // 3).clamp(-3.0, 0.0)
      "#{scaled(1 / mean, steps, nil)}s#{' ' if steps == 0}".rjust(8)
    end

    def human_compare : String
      slower == 1.0 ? "fastest" : sprintf("%5.2f× slower", slower)
    end

    private def scaled(value : Float64, thousands : Float64, no_prefix : Char?) : String
      "#{(value / 1000.0 ** thousands).format(decimal_places: 2)}#{Number.si_prefix(thousands.to_i * 3) || no_prefix}"
    end
  end
end
