# Signal processing on slices of floats: a moving filter, and a wavelet transform there and back.
module Wavelets
  TAPS = [0.0625, 0.25, 0.375, 0.25, 0.0625]

  def self.smooth(signal : Slice(Float64))
    Slice(Float64).new(signal.size) do |index|
      total = 0.0
      TAPS.each_with_index { |tap, offset| total += tap * signal[(index + offset - 2).clamp(0, signal.size - 1)] }
      total
    end
  end

  def self.butterflies(signal, stride)
    0.step(to: signal.size - 1, by: stride * 2) do |start|
      start.upto(start + stride - 1) do |index|
        signal[index], signal[index + stride] = signal[index] + signal[index + stride], signal[index] - signal[index + stride]
      end
    end
  end

  def self.run
    signal = Slice(Float64).new(1 << 14) { |index| (index * index % 251 - 125).to_f }
    150.times do
      signal = smooth(signal)
      2.times { 14.times { |level| butterflies(signal, 1 << level) } }
      signal.map! { |sample| sample / signal.size }
    end
    signal.sum(&.abs).to_i
  end
end
