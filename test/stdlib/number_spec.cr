require "spec"

describe Int do
  it "keeps the type of the left operand" do
    {typeof(1_u8 + 1_i64), typeof(1 + 1_f32), typeof(1_f32 + 1.0), typeof(1 / 2), typeof(7 // 2.0)}.should eq({UInt8, Float32, Float32, Float64, Int32})
  end

  it "takes a union as an operand" do
    [2, 3_i64, 4_u8].map { |other| 10 * other }.should eq [20, 30, 40]
    [2, 2.5].map { |other| 1.0 + other }.should eq [3.0, 3.5]
  end

  it "raises to powers" do
    (3_i64 ** 39).should eq 4_052_555_153_018_976_267
    (3 &** 21).should eq 1_870_418_611
    (4 ** 0.5).should eq 2.0
    expect_raises(OverflowError) { 2 ** 31 }
    expect_raises(ArgumentError, "negative integer power") { 2 ** -1 }
  end

  it "counts to the last value of its type" do
    254_u8.upto(255).to_a.should eq [254, 255]
    seen = [] of UInt8
    1_u8.downto(0) { |n| seen << n }
    3_u8.to(2) { |n| seen << n }
    seen.should eq [1, 0, 3, 2]
    {0.times.to_a, 2.times.to_a, 3.step(to: 1).to_a}.should eq({[] of Int32, [0, 1], [3, 2, 1]})
  end

  it "moves between digits and values" do
    {255.to_s(16, upcase: true), -5.to_s(2, precision: 4), 3843.to_s(62)}.should eq({"FF", "-0101", "ZZ"})
    Int32.from_digits(9075.digits(7), 7).should eq 9075
    UInt8.new("ff", 16).should eq 255
    expect_raises(ArgumentError, "Invalid base 1") { 1.to_s(1) }
    expect_raises(ArgumentError, "0xd800 out of char range") { 0xd800.chr }
  end

  it "knows its factors and bits" do
    {-12.gcd(18), 4.lcm(6), 0.lcm(0), 33.next_power_of_two, -256.bit_length}.should eq({6, 12, 0, 64, 8})
    {0b110100.bits(2..4), 0x1122_u16.byte_swap, Int8::MIN.abs_unsigned, 128_u8.neg_signed}.should eq({0b101, 0x2211, 128, -128})
  end
end

describe Float do
  it "rounds in each mode" do
    Number::RoundingMode.values.map { |mode| -2.5.round(mode) }.should eq [-2, -3, -2, -2, -3]
    {1234.567.round(1), 1250.round(-2), 0.012345.significant(2)}.should eq({1234.6, 1200, 0.012})
  end

  it "refuses an integer that does not fit" do
    -3.9.to_i.should eq -3
    1e18.to_i64.should eq 1_000_000_000_000_000_000
    {255.5, -0.5, Float64::NAN}.each { |value| expect_raises(OverflowError) { value.to_u8 } }
    expect_raises(OverflowError) { 1e300.to_f32 }
  end

  it "rounds Float32 at every step" do
    (0.1_f32 + 0.2_f32).to_s.should eq "0.3"
    16_777_217.to_f32.should eq 16_777_216
  end

  it "divides with either kind of rest" do
    {-7.5 % 2, -7.5.remainder(2), -7.5 // 2}.should eq({0.5, -1.5, -4.0})
    expect_raises(DivisionByZeroError) { 1.0 % 0 }
  end

  it "has neighbours, and NaN has no order" do
    {1.0.next_float - 1, 0.0.prev_float}.should eq({Float64::EPSILON, -Float64::MIN_SUBNORMAL})
    (Float64::NAN <=> 1).should be_nil
  end
end

describe "numbers for people" do
  it "groups digits" do
    {-1_234_567.format, 9876.5.format(',', ' ', 2), 1e20.format, 0.5.format(decimal_places: 0)}
      .should eq({"-1,234,567", "9 876,50", "100,000,000,000,000,000,000.0", "0"})
  end

  it "rounds to decimal places as `round` does" do
    {12.345, 2.675, 12.345_f32, 1e15}.map(&.format(decimal_places: 2)).should eq({"12.34", "2.68", "12.34", "1,000,000,000,000,000.00"})
    1.2345.format(decimal_places: 24).should eq("1.234499999999999930722083")
  end

  it "scales to a prefix" do
    {45_678.humanize, 999_999.humanize, 0.00042.humanize, 7.humanize}.should eq({"45.7k", "1.0M", "420µ", "7.0"})
    {17.humanize_bytes, 3072.humanize_bytes, 5_500_000.humanize_bytes(format: :JEDEC)}.should eq({"17B", "3.0kiB", "5.25MB"})
  end
end

describe Math do
  it "keeps Float32" do
    {typeof(Math.sqrt(2_f32)), typeof(Math.sqrt(2)), typeof(Math.hypot(1_f32, 1.0))}.should eq({Float32, Float64, Float64})
  end

  it "is exact where it can be" do
    Math.isqrt(UInt64::MAX).should eq UInt32::MAX
    Math.gamma(11).should eq 3_628_800
    Math.fma(0.1, 10.0, -1.0).should eq 5.551115123125783e-17
    {Math.frexp(48.0), Math.ldexp(1.0, -1074), Math.copysign(2, -0.0)}.should eq({ {0.75, 6}, 5e-324, -2.0 })
  end

  it "has the special functions" do
    {
      Math.erf(0.5)         => 0.5204998778130465,
      Math.erfc(3)          => 2.209049699858544e-5,
      Math.gamma(-1.5)      => 2.363271801207355,
      Math.lgamma(100)      => 359.1342053695754,
      Math.besselj0(2)      => 0.2238907791412357,
      Math.besselj(3, 30.0) => 0.1292112287597250,
      Math.bessely0(2)      => 0.5103756726497451,
      Math.bessely1(2)      => -0.1070324315409375,
    }.each { |actual, expected| actual.should be_close(expected, expected.abs * 1e-13) }
  end
end

describe Random do
  it "gives native Crystal's values for a seed" do
    random = Random.new(1)
    {random.next_u, random.next_u, random.rand, random.rand(10), random.rand(10_i64), random.rand(10_000_000_000)}
      .should eq({3795398737, 17903413, 0.5191903329918913, 8, 4, 992931024})
    {random.next_bool, random.next_int, random.rand(1.5), random.rand(3..9), random.rand(1.0..2.0), random.rand(1.0...2.0)}
      .should eq({true, -1937936390, 0.13095493120929547, 5, 1.562478076790709, 1.9510384049927971})
    {random.hex(6), random.rand(UInt8), random.rand(Int64), random.rand(200_u8)}.should eq({"21cc6cecdb09", 86, 5971426670511946075, 127})
  end

  it "jumps back" do
    random = Random::PCG32.new(5)
    values = Array.new(3) { random.next_u }
    random.jump(-2)
    random.next_u.should eq values[1]
  end

  it "refuses an empty range" do
    expect_raises(ArgumentError, "Invalid bound for rand: 0") { rand(0) }
    expect_raises(ArgumentError, "Invalid range for rand: 1...1") { rand(1...1) }
  end

  it "has a secure source" do
    Random::Secure.urlsafe_base64.should match /\A[\w-]{22}\z/
    Random::Secure.hex.should_not eq Random::Secure.hex
  end
end

describe Time::Span do
  it "gives all its parts one sign" do
    span = 1.5.seconds - 25.hours
    {span.days, span.hours, span.seconds, span.milliseconds, span.to_s}.should eq({-1, 0, -58, -500, "-1.00:59:58.500000000"})
  end

  it "scales" do
    {1.minute * 1.5, 1.second / 3, 1.hour / 20.minutes}.should eq({90.seconds, 333_333_333.nanoseconds, 3.0})
  end
end

describe "classes and procs" do
  it "orders classes" do
    {KeyError < Exception, Int32 <= Int32, Int32 > Number, Int32?.nilable?, Int32 | Nil}.should eq({true, true, false, true, Int32?})
  end

  it "applies a proc in part" do
    ->(a : Int32, b : String) { b * a }.partial(2).call("x").should eq "xx"
  end
end

describe "unusual operands" do
  it "draws from a union of ranges" do
    [1..1, 7_u8..7_u8, -3_i64...-2_i64].map { |range| rand(range) }.should eq([1, 7, -3])
  end

  it "names what is wrong with a hexfloat" do
    expect_raises(ArgumentError, "exponent overflow") { Float64.parse_hexfloat("0x1p2147483648") }
    expect_raises(ArgumentError, "expected 'p' or 'P'") { Float64.parse_hexfloat("0x1") }
  end
end
