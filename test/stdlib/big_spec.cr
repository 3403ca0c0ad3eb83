require "spec"
require "big"
require "big/json"
require "complex"

describe BigInt do
  it "formats a whole part of any size" do
    ("%d %d" % {10.to_big_d ** 20, 7.to_big_r / 2}).should eq("100000000000000000000 3")
  end

  it "grows past every primitive" do
    25.to_big_i.factorial.to_s.should eq("15511210043330985984000000")
    (1 + 2.to_big_i ** 130).to_s(16).should eq("4#{"0" * 31}1")
    Math.isqrt(10.to_big_i ** 80 - 1).should eq(10.to_big_i ** 40 - 1)
    1_250.to_big_i.round(-2).should eq(1_200)
    (10.to_big_i ** 30).to_f.should eq(1e30.prev_float)
  end

  it "divides as the primitives do" do
    [-7, -6, 0, 6, 7].each_cartesian([-3, 3]) do |(a, b)|
      {a.to_big_i // b, a.to_big_i % b, a.to_big_i.tdiv(b), a.to_big_i >> 1}.should eq({a // b, a % b, a.tdiv(b), a >> 1})
    end
  end

  it "equals and hashes like a primitive of the same value" do
    {5 => "five"}[5.to_big_i].should eq("five")
    (5.5 > 5.to_big_i).should be_true
  end

  it "raises Crystal exceptions" do
    expect_raises(ArgumentError, "Invalid BigInt: 12x") { BigInt.new("12x") }
    expect_raises(DivisionByZeroError) { 1.to_big_i // 0 }
    expect_raises(OverflowError) { (2.to_big_i ** 31).to_i }
    expect_raises(OverflowError, "too large") { 3.to_big_i ** Int64::MAX }
  end
end

describe BigRational do
  it "stays in lowest terms" do
    (BigRational.new(1, -6) + BigRational.new(5, 12)).to_s.should eq("1/4")
    0.375.to_big_r.should eq(BigRational.new(3, 8))
  end
end

describe BigDecimal do
  it "is exact where it can be" do
    ("0.1".to_big_d + "0.2".to_big_d).to_s.should eq("0.3")
    (1.to_big_d / 64).to_s.should eq("0.015625")
    2.to_big_d.div(3.to_big_d, 4).to_s.should eq("0.6666")
  end

  it "rounds and formats" do
    "2.665".to_big_d.round(2).to_s.should eq("2.66")
    "-1234567.895".to_big_d.format(decimal_places: 2).should eq("-1,234,567.90")
  end

  it "crosses JSON without loss" do
    Array(BigDecimal).from_json("[0.10000000000000000000001]").to_json.should eq("[0.10000000000000000000001]")
  end
end

describe BigFloat do
  it "has more digits than a Float64" do
    Math.sqrt(2.to_big_f).to_s.should eq("1.4142135623730950488")
    (10.to_big_f ** 400 / 3).to_s.should eq("3.33333333333333333333e+399")
  end
end

describe Complex do
  it "does arithmetic" do
    ((1 + 2.i) * (3 - 4.i)).to_s.should eq("11.0 + 2.0i")
    ((11 + 2.i) / (3 - 4.i)).should eq(1 + 2.i)
    Math.sqrt(-4.to_c).inspect.should eq("(0.0 + 2.0i)")
  end
end
