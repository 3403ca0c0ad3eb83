require "./benchmark/bm"
require "./benchmark/ips"

# Measures how long code takes.
module Benchmark
  extend self

  # Runs each reported block once and prints a table of times.
  def bm(&) : BM::Job
    job = BM::Job.new
    yield job
    job.tap(&.execute)
  end

  # Runs each reported block over and over and prints how many times a second it ran. A plain number is seconds.
  def ips(calculation : Time::Span | Number = 5, warmup : Time::Span | Number = 2, interactive : Bool = STDOUT.tty?, &) : IPS::Job
    job = IPS::Job.new(calculation, warmup, interactive)
    yield job
    job.tap(&.execute).tap(&.report)
  end

  def measure(label : String = "", &) : BM::Tms
    user, system = Usage.user_seconds, Usage.system_seconds
    real = Time.measure { yield }
    BM::Tms.new(Usage.user_seconds - user, Usage.system_seconds - system, 0.0, 0.0, real.total_seconds, label)
  end

  def realtime(&) : Time::Span
    Time.measure { yield }
  end

  # How much the heap grew. Node counts no allocations, so what was collected meanwhile is left out.
  def memory(&) : Int64
    before = Usage.bytes_in_use
    yield
    {Usage.bytes_in_use - before, 0_i64}.max
  end

  private module Usage
    @[Native("formats.userSeconds", context: true)]
    def self.user_seconds : Float64
    end

    @[Native("formats.systemSeconds", context: true)]
    def self.system_seconds : Float64
    end

    @[Native("formats.bytesInUse", context: true)]
    def self.bytes_in_use : Int64
    end
  end
end
